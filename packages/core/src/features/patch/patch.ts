import { copyProperties, propertyOf, putProperty } from '../../data/containers';
import { hasFields } from '../../data/kind';
import { same, type Dictionary } from '../../data/plain';
import { storeError } from '../../runtime/graph/node';
import { resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { requireWritableNode, runUpdate } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { writeThrough } from '../../writes/write-paths';

type Changes<T> = Partial<T> | ((value: T) => Partial<T>);

/** `Partial` alone lets `undefined` stand for any key, which `patch` would then write. */
type Strict<Given, T> = Given extends (value: never) => infer Result
  ? (value: never) => ValuesOf<Result, T>
  : ValuesOf<Given, T>;
type ValuesOf<Given, T> = { [Key in keyof Given]: ValueOfKey<T, Key> };
type ValueOfKey<T, Key> = T extends unknown ? T[Key & keyof T] : never;

/**
 * Merges `changes` into the store's object, one level deep, as one write. If every key has that
 * value already, it writes nothing.
 *
 * @example
 * patch(settings, { theme: 'dark' });
 * patch(counter, ({ count }) => ({ count: count + 1 }));
 */
export function patch<T extends object | null | undefined, Given = unknown>(
  store: Writable<T>,
  changes: NoInfer<Changes<NonNullable<T>>> & Given & NoInfer<Strict<Given, NonNullable<T>>>,
): void;
export function patch(store: Writable<unknown>, changes: unknown): void {
  const node = requireWritableNode(store, 'patch');
  if (typeof changes === 'function') runUpdate(node, () => merge(store, node, changes));
  else merge(store, node, changes);
}

function merge(store: Writable<unknown>, node: GraphNode, changes: unknown): void {
  const current = (): object => {
    const value = untrack(store.get);
    if (hasFields(value)) return value as object;
    throw storeError(node, 'holds no object for patch() to merge into. Use set().');
  };

  const partial: unknown = typeof changes === 'function' ? changes(current()) : changes;
  if (!hasFields(partial)) {
    throw storeError(node, 'was patched with no object. Give patch() the keys to change, at once.');
  }
  untrack(() => {
    const from = current();
    const named = Reflect.ownKeys({ ...partial });
    const keys = named.filter((key) => !same(propertyOf(from, key), (partial as Dictionary)[key]));
    const to = copyProperties(from);
    for (const key of keys) {
      if (!putProperty(to, key, (partial as Dictionary)[key])) {
        throw storeError(
          node,
          `cannot write ${String(key)}, because it has only a getter. Write what it reads.`,
        );
      }
    }
    if (keys.length) writeThrough(store, { keys: keys.length === 1 ? keys : [], from, to });
    const { onWrite } = resolve(node);
    for (const key of named) onWrite?.([key], propertyOf(from, key), (partial as Dictionary)[key]);
  });
}
