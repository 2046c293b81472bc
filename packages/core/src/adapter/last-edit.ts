import { lastEditOf } from '../runtime/graph/edits';
import { resolve } from '../runtime/graph/runtime';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

/** A number that changes whenever the store's value is edited in place. Read the store first. */
export function lastEdit(store: Readable<unknown>): number {
  return lastEditOf(resolve(findNode(store)!));
}
