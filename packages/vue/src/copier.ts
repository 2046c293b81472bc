import { shallowEqual } from '@crosstore/core';
import { kindOf } from '@crosstore/core/adapter';
import { isProxy, toRaw, unref } from 'vue';

type Kind = ReturnType<typeof kindOf>;
type Entry = [key: unknown, value: unknown];

/** A copy, and what it was made of. Its readers may edit the copy, but cannot reach the entries. */
interface Copy {
  value: object;
  kind: Kind;
  entries: Map<unknown, unknown>;
}

/**
 * Makes a function that copies Vue state into plain data, and uses its earlier copies for the parts
 * that are unchanged. It reads through Vue's proxies, so a running effect depends on every part.
 */
export function createCopier(): (state: unknown) => unknown {
  /** Each copy, under itself and under the object that it was last made from. */
  const copies = new WeakMap<object, Copy>();
  let last: unknown;

  return (state) => {
    const results = new Map<object, object>();

    const visit = (wrapped: unknown, inItsPlace: unknown): unknown => {
      const source = unref(wrapped) as object;
      const raw = toRaw(source);
      const kind = kindOf(raw);
      // Vue does not look into these either.
      if (kind === 'leaf' || '__v_skip' in raw || (kind === 'instance' && !isProxy(source)))
        return raw;
      if (results.has(raw)) return results.get(raw);

      // An object that moved is known by identity, and one that replaced another by its place.
      const previous = copies.get(raw) ?? copies.get(inItsPlace as object);
      const value = createEmpty(raw, kind);
      results.set(raw, value);
      const entries = new Map<unknown, unknown>();
      for (const [key, child] of entriesOf(source, kind)) {
        entries.set(key, visit(child, previous?.entries.get(key)));
      }

      let copy: Copy = { value, kind, entries };
      if (previous && isSame(previous, copy)) copy = previous;
      else fill(copy);
      copies.set(raw, copy).set(copy.value, copy);
      results.set(raw, copy.value);
      return copy.value;
    };

    return (last = visit(state, last));
  };
}

function createEmpty(raw: object, kind: Kind): object {
  if (kind === 'array') return [];
  if (kind === 'map') return new Map();
  if (kind === 'set') return new Set();
  return kind === 'date' ? new Date(+raw) : Object.create(Object.getPrototypeOf(raw));
}

function entriesOf(source: object, kind: Kind): Iterable<Entry> {
  if (kind === 'map') return [...(source as Map<unknown, unknown>)].map(([k, v]) => [toRaw(k), v]);
  if (kind === 'array' || kind === 'set') return [...(source as unknown[])].entries();
  return kind === 'date' ? [['time', +source]] : Object.entries(source);
}

function fill({ value, kind, entries }: Copy): void {
  for (const [key, child] of entries) {
    if (kind === 'array') (value as unknown[]).push(child);
    else if (kind === 'map') (value as Map<unknown, unknown>).set(key, child);
    else if (kind === 'set') (value as Set<unknown>).add(child);
    // Not an assignment, since a key may be `__proto__`.
    else if (kind !== 'date')
      Object.defineProperty(value, key as string, {
        value: child,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
}

/** Looks at what the earlier copy holds now, since a reader's edit must not outlast the next change. */
function isSame(previous: Copy, next: Copy): boolean {
  const held = new Map(entriesOf(previous.value, previous.kind));
  return (
    Object.getPrototypeOf(previous.value) === Object.getPrototypeOf(next.value) &&
    shallowEqual([...held.keys()], [...next.entries.keys()]) &&
    shallowEqual([...held.values()], [...next.entries.values()])
  );
}
