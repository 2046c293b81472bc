import { hasMethod } from '../../data/kind';
import { isPlainObject, opaqueObjects } from '../../data/plain';
import { inScope, runtime, untrack } from '../graph/runtime';
import { findNode } from './handle';
import type { Subscribable } from './types';

/**
 * Gives every copy of the library on the page the same thing for a name. The first caller's
 * `create` runs, once; later callers get its result. A new shape of state takes a new name.
 *
 * @example
 * export const cart = shared('shop/cart@1', () => createStore<Line[]>([]));
 */
export function shared<T>(name: string, create: () => T): T {
  if (typeof name !== 'string' || typeof create !== 'function') {
    throw new TypeError(
      "Crosstore: shared() takes a name and a function. Write shared('cart', () => createStore([])).",
    );
  }
  const registry = (runtime.shared ??= new Map<string, { value?: unknown }>());
  const known = registry.get(name);
  if (known) {
    if ('value' in known) return known.value as T;
    throw new Error(
      `Crosstore: shared "${name}" is asked for while it is being created. Break the cycle.`,
    );
  }

  // What is made here outlives the caller's request, transaction and action, so it joins none.
  const { journal, cause } = runtime;
  runtime.journal = runtime.cause = undefined;
  registry.set(name, {});
  try {
    const value = inScope(undefined, untrack<T>, create);
    registry.set(name, { value });
    nameStores(value, name);
    return value;
  } catch (error) {
    registry.delete(name);
    throw error;
  } finally {
    runtime.journal = journal;
    runtime.cause = cause;
  }
}

/** Names `root` if it is a store, and each store in its properties, such as `shop/cart@1.lines`. */
function nameStores(root: unknown, rootName: string): void {
  // A Map's iterator reaches what is added on the way, and each object once.
  const names = new Map([[root, rootName]]);
  for (const [value, name] of names) {
    if (Object(value) !== value || opaqueObjects.has(value as object)) continue;
    const node = hasMethod(value, 'subscribe') && findNode(value as Subscribable<unknown>);
    if (node) node.name ??= name;
    if (value !== root && !isPlainObject(value)) continue;
    // Descriptors, so that no getter runs.
    for (const [key, { value: child }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      if (!names.has(child)) names.set(child, `${name}.${key}`);
    }
  }
}
