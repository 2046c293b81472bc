// Vapor has no public way to tell that it is hydrating, and an import of a name that Vue 3.5 lacks
// would break the builds that use 3.5. So this reads Vue's own records. Where they are missing, no
// component counts as hydrating. tests/frameworks/vue-vapor covers each case.

import { getCurrentWatcher, watchSyncEffect, type ComponentInternalInstance } from 'vue';

export interface VaporInstance {
  vapor: true;
  isMounted: boolean;
  parent: VaporInstance | ComponentInternalInstance | null;
  suspense: { isHydrating: boolean } | null;
  type: { __asyncHydrate?: unknown };
  block: { anchor?: Node } | null;
}

const roots = /* @__PURE__ */ new WeakMap<VaporInstance, boolean>();

/** `getCurrentInstance` hides a Vapor component, but a watcher's job refers to it. */
export function currentVaporInstance(): VaporInstance | undefined {
  // Vapor's first hydration on a page adds this field.
  if (!globalThis.Node || !('$llc' in Node.prototype)) return undefined;
  let instance: VaporInstance | undefined;
  watchSyncEffect(() => {
    instance = (getCurrentWatcher() as { job?: { i?: VaporInstance } }).job?.i;
  })();
  return instance;
}

/** Whether a Vapor component is hydrating. Undefined if it does whatever its parent does. */
export function vaporHydration(instance: VaporInstance): boolean | undefined {
  const { isMounted, parent, suspense, type, block } = instance;
  // An async component that hydrates lazily counts as mounted at once, but has no anchor yet.
  if (isMounted) return !!type.__asyncHydrate && !block?.anchor;
  if (parent) return suspense?.isHydrating || undefined;
  if (!roots.has(instance)) roots.set(instance, isAppHydrating());
  return roots.get(instance);
}

/** Hydration marks an app's container when it starts, and `data-v-app` is set when it ends. */
function isAppHydrating(): boolean {
  const outsideApps = document.querySelectorAll(':not([data-v-app], [data-v-app] *)');
  return [...outsideApps].some((element) => Object.hasOwn(element, '$llc'));
}
