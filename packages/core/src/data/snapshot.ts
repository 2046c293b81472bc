// A snapshot is a private copy of a value, and is never changed. Any object that a store has handed
// out may be edited in place later, so only a snapshot can show what it held.

import { childOf, dataKeysOf, putChild, shallowCopy } from './containers';
import { deepCopy } from './deep-copy';
import { commonKind } from './deep-equal';
import { originalOf, setOriginal } from './original';
import { MAX_DEPTH } from './path';
import { isObject } from './plain';

/**
 * Copies `value`, reusing each branch of the `previous` snapshot whose original is still in its
 * place. After an edit in place, leave `previous` out.
 */
export function takeSnapshot(value: unknown, previous?: unknown): unknown {
  if (originalOf(previous) === value) return previous;
  const made = new Map<object, object>();
  const copies = {
    get: (original: object) => made.get(original),
    set(original: object, copy: object): void {
      made.set(original, copy);
      setOriginal(copy, original);
    },
  };

  const visit = (value: unknown, previous: unknown, depth: number): unknown => {
    if (!isObject(value)) return value;
    if (originalOf(previous) === value) return previous;
    const kind = commonKind(value, previous);
    const isEmptyList = kind === 'array' && !(previous as unknown[]).length;
    if (
      isEmptyList ||
      !['object', 'array', 'map'].includes(kind) ||
      depth >= MAX_DEPTH ||
      made.has(value)
    ) {
      return deepCopy(value, { instances: true, copies });
    }
    const copy = shallowCopy(value, kind);
    copies.set(value, copy);
    if (Array.isArray(copy)) {
      replaceItems(copy, previous as unknown[], (item, earlier) => visit(item, earlier, depth + 1));
    } else {
      for (const key of dataKeysOf(copy)) {
        putChild(copy, key, visit(childOf(copy, key), childOf(previous, key), depth + 1));
      }
    }
    return copy;
  };
  return visit(value, previous, 0);
}

/** Gives each item its copy among `copies`, wherever it has moved, or else a new one from `copyOf`. */
function replaceItems(
  items: unknown[],
  copies: unknown[],
  copyOf: (item: object, earlier: unknown) => unknown,
): void {
  const changed: number[] = [];
  for (let index = 0; index < Math.max(items.length, copies.length); index++) {
    if (originalOf(copies[index]) !== items[index]) changed.push(index);
    else if (isObject(items[index])) items[index] = copies[index];
  }
  const byOriginal = new Map(changed.map((index) => [originalOf(copies[index]), copies[index]]));
  for (const index of changed) {
    const item = items[index];
    if (isObject(item)) items[index] = copyOf(item, byOriginal.get(item) ?? copies[index]);
  }
}
