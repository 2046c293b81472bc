import type { Subscribable } from '@crosstore/core';
import { currentScope } from '@crosstore/core/adapter';
import {
  getCurrentInstance,
  getCurrentScope,
  hasInjectionContext,
  inject,
  ssrContextKey,
  type ComponentInternalInstance,
} from 'vue';
import { currentVaporInstance, vaporHydration, type VaporInstance } from './vapor';

export function isServer(): boolean {
  if (hasInjectionContext()) return !!inject(ssrContextKey, null);
  // After an `await`, Vue has lost the component. A request's scope still tells.
  return !getCurrentScope() && !globalThis.document && !!currentScope();
}

export function isHydrating(
  instance: ComponentInternalInstance | VaporInstance | null | undefined = getCurrentInstance() ??
    currentVaporInstance(),
): boolean {
  if (!instance) return false;
  if ('vapor' in instance && instance.vapor)
    return vaporHydration(instance) ?? isHydrating(instance.parent);
  // Before it is mounted, a component that is being hydrated already has an element in the app.
  const { vnode, isMounted, root } = instance as ComponentInternalInstance;
  if (!vnode.el?.parentNode || isMounted) return false;
  // A cached vnode, as from `v-once`, keeps the element of its last mount, which has left the page.
  return vnode.el.isConnected || !root.isMounted;
}

type ReadListener = (store: Subscribable<unknown>, read?: () => unknown) => void;

/** What the Nuxt module provides in development, to hear of each read in a server render. */
export function injectReadListener(): ReadListener | undefined {
  if (hasInjectionContext()) return inject(Symbol.for('crosstore.onServerRead'), undefined);
}
