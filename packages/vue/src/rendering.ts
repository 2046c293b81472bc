import { getCurrentInstance, hasInjectionContext, inject, ssrContextKey } from 'vue';

export function isServer(): boolean {
  return hasInjectionContext() && !!inject(ssrContextKey, null);
}

/** Before it is mounted, only a component that is being hydrated has an element in a tree. */
export function isHydrating(): boolean {
  const instance = getCurrentInstance();
  return !!instance?.vnode.el?.parentNode && !instance.isMounted;
}
