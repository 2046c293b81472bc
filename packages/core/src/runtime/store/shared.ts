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
    nameIfStore(value, name);
    return value;
  } catch (error) {
    registry.delete(name);
    throw error;
  } finally {
    runtime.journal = journal;
    runtime.cause = cause;
  }
}

function nameIfStore(value: unknown, name: string): void {
  const store = value as Subscribable<unknown> | null | undefined;
  const node = typeof store?.subscribe === 'function' && findNode(store);
  if (node) node.name ??= name;
}
