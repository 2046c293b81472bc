import { guard } from '../graph/guard';
import { createNode } from '../graph/node';
import { inScope } from '../graph/runtime';
import { createHandle } from './handle';
import type { StoreOptions, Writable } from './types';

/**
 * Makes a store that holds one value, of any kind.
 *
 * @example
 * const count = createStore(0, { name: 'count' });
 * count.subscribe((value) => console.log(value));
 * count.update((value) => value + 1);
 */
export function createStore<T>(initial: T, options?: StoreOptions<NoInfer<T>>): Writable<T> {
  const node = createNode(initial, undefined, options);
  guard?.noteStore(node);
  const store = createHandle(node, true) as Writable<T>;
  if (options?.start) {
    // Timers and sockets call back from anywhere, and must write to the scope that started them.
    node.start = ({ scope }) =>
      options.start!(
        (value) => inScope(scope, store.set, value),
        (change) => inScope(scope, store.update, change),
      );
  }
  return store;
}
