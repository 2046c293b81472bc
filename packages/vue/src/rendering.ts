import { currentScope } from '@crosstore/core/adapter';
import {
  getCurrentInstance,
  getCurrentScope,
  hasInjectionContext,
  inject,
  ssrContextKey,
} from 'vue';

export function isServer(): boolean {
  if (hasInjectionContext()) return !!inject(ssrContextKey, null);
  // After an `await`, Vue has lost the component. A request's scope still tells.
  return !getCurrentScope() && !globalThis.document && !!currentScope();
}

/** Before it is mounted, only a component that is being hydrated has an element in a tree. */
export function isHydrating(): boolean {
  const instance = getCurrentInstance();
  return !!instance?.vnode.el?.parentNode && !instance.isMounted;
}
