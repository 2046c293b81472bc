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

/** Before it is mounted, a component that is being hydrated already has an element in the app. */
export function isHydrating(): boolean {
  const instance = getCurrentInstance();
  if (!instance?.vnode.el?.parentNode || instance.isMounted) return false;
  // A cached vnode, as from `v-once`, keeps the element of its last mount, which has left the page.
  return instance.vnode.el.isConnected || !instance.root.isMounted;
}
