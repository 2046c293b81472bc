import { hasMethod } from '../../data/kind';
import { isPlainObject, isOpaque } from '../../data/plain';
import { inScope, runtime, untrack } from '../graph/runtime';
import { slot } from '../slots';
import { findNode } from './handle';
import type { Subscribable } from './types';

/** By name. `value` is there once `create` has returned. */
export const sharedValues: Map<string, { value?: unknown }> = /* @__PURE__ */ slot(
  'shared@1',
  () => new Map(),
);

/** Told when a name has been shared, and when a contract's owner changes. */
export const registryListeners: Set<() => void> = /* @__PURE__ */ slot(
  'registry-listeners@1',
  () => new Set(),
);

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
  const known = sharedValues.get(name);
  if (known) {
    if ('value' in known) return known.value as T;
    throw new Error(
      `Crosstore: shared "${name}" is asked for while it is being created. Break the cycle.`,
    );
  }

  // What is made here outlives the caller's request, transaction and action, so it joins none.
  const { journal, cause } = runtime;
  runtime.journal = runtime.cause = undefined;
  sharedValues.set(name, {});
  try {
    const value = inScope(undefined, untrack<T>, create);
    sharedValues.set(name, { value });
    nameStores(value, name);
    for (const listener of registryListeners) listener();
    return value;
  } catch (error) {
    sharedValues.delete(name);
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
    if (Object(value) !== value || isOpaque(value)) continue;
    const node = hasMethod(value, 'subscribe') && findNode(value as Subscribable<unknown>);
    if (node) node.name ??= name;
    if (value !== root && !isPlainObject(value)) continue;
    // Descriptors, so that no getter runs.
    for (const [key, { value: child }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      if (!names.has(child)) names.set(child, `${name}.${key}`);
    }
  }
}
