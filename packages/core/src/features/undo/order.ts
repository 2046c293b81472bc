import { childOf, dataKeysOf, putChild, removeChild } from '../../data/containers';
import { same } from '../../data/plain';

/** The index at which each of some keys belongs. */
export type Positions = Map<unknown, number>;

/** The keys, with each that has a position at it, or as near to it as the others allow. */
export function inOrder(keys: unknown[], positions: Positions): unknown[] {
  const staying = keys.filter((key) => !positions.has(key));
  const ordered: unknown[] = [];
  let taken = 0;
  for (const [key, position] of [...positions].sort((a, b) => a[1] - b[1])) {
    while (ordered.length < position && taken < staying.length) ordered.push(staying[taken++]);
    ordered.push(key);
  }
  return ordered.concat(staying.slice(taken));
}

/** Moves keys of an object or a Map to their positions. Mutates `parent`, so pass a fresh copy. */
export function reorder(parent: object, positions: Positions): void {
  const keys = dataKeysOf(parent);
  const ordered = inOrder(keys, positions);
  const firstMoved = ordered.findIndex((key, index) => !same(key, keys[index]));
  if (firstMoved < 0 || Array.isArray(parent)) return;
  for (const key of ordered.slice(firstMoved)) {
    const child = childOf(parent, key);
    removeChild(parent, key);
    putChild(parent, key, child);
  }
}
