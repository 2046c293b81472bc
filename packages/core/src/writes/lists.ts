import type { KeyOf } from '../data/keyed';
import type { Path } from '../data/path';
import type { GraphNode } from '../runtime/shared-format';
import { mappingsOf } from './path-mappings';

/** A collection within a store's value: the whole of it, or a part of a combined store. */
export interface List {
  at: Path;
  keyOf: KeyOf;
  sorted: boolean;
}

export function listsOf(node: GraphNode): List[] {
  return mappingsOf(node).flatMap(({ holder: { keyOf, sorted = false }, path, at }) =>
    keyOf && !path.length ? [{ at, keyOf, sorted }] : [],
  );
}
