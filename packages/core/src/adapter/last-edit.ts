import { lastEditOf } from '../graph/edits';
import { resolve } from '../graph/runtime';
import { findNode } from '../store/handle';
import type { Readable } from '../store/types';

/** A number that changes whenever the store's value is edited in place. Read the store first. */
export function lastEdit(store: Readable<unknown>): number {
  return lastEditOf(resolve(findNode(store)!));
}
