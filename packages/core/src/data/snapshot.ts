// A snapshot is a private copy of a value, and is never changed. Any object that a store has handed
// out may be edited in place later, so only a snapshot can show what it held.

import { childOf, dataKeysOf, putChild, shallowCopy } from './containers';
import { deepCopy } from './deep-copy';
import { commonKind } from './deep-equal';
import { MAX_DEPTH } from './path';
import { isObject } from './plain';

const originals = /* @__PURE__ */ new WeakMap<object, object>();

/** What a part of a snapshot is a copy of. Anything else comes back as it is. */
export function originalOf(copy: unknown): unknown {
  return originals.get(copy as object) ?? copy;
}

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
      originals.set(copy, original);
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
      const earlierOf = itemFinder(previous as unknown[]);
      copy.forEach((item, index) => (copy[index] = visit(item, earlierOf(item, index), depth + 1)));
    } else {
      for (const key of dataKeysOf(copy)) {
        putChild(copy, key, visit(childOf(copy, key), childOf(previous, key), depth + 1));
      }
    }
    return copy;
  };
  return visit(value, previous, 0);
}

/** Finds an item's copy among `copies`, wherever it has moved; else the copy at its index. */
function itemFinder(copies: unknown[]): (item: unknown, index: number) => unknown {
  let byOriginal: Map<unknown, unknown> | undefined;
  return (item, index) => {
    if (!isObject(item) || originalOf(copies[index]) === item) return copies[index];
    byOriginal ??= new Map(Array.from(copies, (copy) => [originalOf(copy), copy]));
    return byOriginal.get(item) ?? copies[index];
  };
}
