import { childOf, hasFields } from '../../data/containers';
import { same, type Dictionary } from '../../data/plain';
import { storeError } from '../../runtime/graph/node';
import { untrack } from '../../runtime/graph/runtime';
import { requireWritableNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { applyEdits, setWithPath, type Edit } from '../../writes/write-paths';

/**
 * Merges `changes` into the store's object, one level deep, as one write. If every key has that
 * value already, it writes nothing.
 *
 * @example
 * patch(settings, { theme: 'dark' });
 * patch(counter, ({ count }) => ({ count: count + 1 }));
 */
export function patch<T extends object | null | undefined>(
  store: Writable<T>,
  changes: NoInfer<Partial<NonNullable<T>> | ((value: NonNullable<T>) => Partial<NonNullable<T>>)>,
): void {
  const node = requireWritableNode(store, 'patch');
  const current = (): NonNullable<T> => {
    const value = untrack(store.get);
    if (hasFields(value)) return value!;
    throw storeError(node, 'holds no object for patch() to merge into. Use set().');
  };

  const partial: unknown = typeof changes === 'function' ? changes(current()) : changes;
  if (!hasFields(partial)) {
    throw storeError(node, 'was patched with no object. Give patch() the keys to change, at once.');
  }
  untrack(() => {
    const from = current();
    const edits = Reflect.ownKeys({ ...(partial as object) })
      .map((key): Edit => [[key], (partial as Dictionary)[key]])
      .filter(([[key], value]) => !same(childOf(from, key), value));
    if (!edits.length) return;
    const keys = edits.length === 1 ? edits[0]![0] : undefined;
    setWithPath<T>(store, from, applyEdits(node, from, edits), keys);
  });
}
