import { isObject, same } from '../../data/plain';
import { createNode, storeError } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { requireWritableNode, writableHandle } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { writeThrough } from '../../writes/write-paths';

/**
 * A writable computed store over one store. `get` works the view out from the store's value, and
 * `set` gives the store's next value for a new view. Neither may change its arguments.
 *
 * @example
 * const euros = lens(cents, { get: (value) => value / 100, set: (view) => Math.round(view * 100) });
 * euros.set(4.5);
 */
export function lens<T, View>(
  store: Writable<T>,
  options: {
    get: (value: NoInfer<T>) => View;
    set: (view: NoInfer<View>, value: NoInfer<T>) => NoInfer<T>;
    /** Names the lens in errors and in the logger. The default is the store's name. */
    name?: string;
  },
): Writable<View> {
  const parent = requireWritableNode(store, 'lens');
  const { get, set, name = parent.name } = options ?? {};
  if (typeof get !== 'function' || typeof set !== 'function') {
    throw storeError(parent, 'needs two functions for a lens. Write lens(store, { get, set }).');
  }

  const node: GraphNode<View> = createNode(undefined as View, () => get(store.get()), { name });
  node.parents = [parent];
  node.project = (valueOf) => get(valueOf(parent) as T);
  node.embed = (view, valueOf) => [[parent, set(view, valueOf(parent) as T)]];
  node.write = (current, view) =>
    untrack(() => {
      const isHeld = holds(current, view);
      // A round trip may lose precision, so writing what is shown must leave the store alone.
      if (isHeld && !isObject(view)) return;
      const from = store.get();
      writeThrough(store, { keys: [], from, to: set(view, from) }, isHeld);
    });
  return writableHandle(node);
}

/** A lens whose `get` throws holds nothing, and a write may be what repairs it. */
function holds<View>(node: GraphNode<View>, view: View): boolean {
  try {
    return same(read(node), view) || same(node.given, view);
  } catch {
    return false;
  }
}
