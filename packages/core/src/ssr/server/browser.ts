// What a browser's bundle gets. It imports nothing from Node, so a module may use this entry behind
// a check such as `import.meta.env.SSR`. Bundlers for workers set the `browser` condition too, so
// entries.json lists their own conditions first.

/// <reference types="node" />
import { inRequestScope } from './async-scopes';

export { outsideScopes as withoutScope } from './async-scopes';
export { dehydrate as dehydrateStores } from './dehydrate';

export function withScope<T>(handle: () => T): T {
  // Test runners and some servers run code that was bundled for a browser.
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  if (hooks) return inRequestScope(handle, hooks.AsyncLocalStorage);
  throw new Error(
    'Crosstore: withScope() needs AsyncLocalStorage, and this bundle was made for a browser. Call it on the server only, or bundle with the "worker" condition.',
  );
}
