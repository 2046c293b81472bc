import { same } from '../data/plain';
import { commit } from '../runtime/graph/commit';
import { createNode } from '../runtime/graph/node';
import { createHandle, findNode } from '../runtime/store/handle';
import type { Readable, Subscribable } from '../runtime/store/types';

/** Keeps the result on a store's `subscribe`, which is quicker to reach than a WeakMap. */
const READABLE = /* @__PURE__ */ Symbol();

/**
 * Gives any store on Svelte's contract a `get` that can be called at will. Another library's store
 * is read once now, and after that only while the result has subscribers: so one that builds a fresh
 * object for each subscriber still reads the same twice.
 *
 * @example
 * const source = toReadable(svelteStore);
 * source.get() === source.get(); // true
 */
export function toReadable<T>(store: Subscribable<T>): Readable<T> {
  if (!store?.subscribe) {
    throw new TypeError('Crosstore: useStore() needs a store. Pass the store, not its value.');
  }
  const node = findNode(store);
  // One for all readers, which then touch less memory on each write.
  if (node)
    return ((store.subscribe as { [READABLE]?: Readable<T> })[READABLE] ??= createHandle(node));

  let first!: T;
  connect(store, (value) => (first = value))();
  // Redux and Zustand do not call a subscriber at once, so their value would read as `undefined`.
  if (first === undefined && 'getState' in store) {
    throw new TypeError('Crosstore: useStore() needs fromExternal() around this store.');
  }
  const mirror = createNode(first);
  mirror.start = (started) => {
    // A subscriber's first call repeats the value. A later repeat is an edit in place.
    let disconnect: (() => void) | undefined;
    return (disconnect = connect(store, (value) => {
      if (disconnect || !same(value, started.value)) commit(started, value);
    }));
  };
  return createHandle(mirror);
}

function connect<T>(store: Subscribable<T>, run: (value: T) => void): () => void {
  const teardown = store.subscribe(run);
  return typeof teardown === 'function' ? teardown : () => teardown.unsubscribe();
}
