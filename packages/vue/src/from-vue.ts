import type { Readable } from '@crosstore/core';
import { fromTracked } from '@crosstore/core/adapter';
import { effect, effectScope, type UnwrapRef } from 'vue';
import { createCopier } from './copier';

/**
 * Makes a read-only store of the Vue state that `getter` returns, at any depth. Its value is a plain
 * copy, in which the parts that did not change keep their identity.
 *
 * @example
 * const lines = fromVue(() => piniaCart.lines);
 */
export function fromVue<T>(getter: () => T): Readable<UnwrapRef<T>> {
  if (typeof getter !== 'function') {
    throw new TypeError('Crosstore: fromVue() needs a function. Write fromVue(() => cart.lines).');
  }
  return fromTracked(() => {
    const copy = createCopier();
    return () => copy(getter()) as UnwrapRef<T>;
  }, track);
}

function track(job: () => void, onChange: () => void): () => void {
  // Detached, as the store outlives the component that happens to read it first.
  const scope = effectScope(true);
  scope.run(() => effect(job, { scheduler: onChange }));
  return () => scope.stop();
}
