// What a browser's bundle gets. It imports nothing from Node, so a module may use this entry behind
// a check such as `import.meta.env.SSR`. Bundlers for workers set the `browser` condition too, so
// entries.json lists their own conditions first.

/// <reference types="node" />
import type { Scope } from '../../runtime/protocol';
import { inRequestScope, type AsyncScopes } from './request-scope';

export { dehydrateStores } from './dehydrate';
export { reportUnscopedWrites } from './report-unscoped-writes';

export function withScope<T>(handle: () => T): T {
  return inRequestScope(handle, createStorage);
}

/** Test runners and some servers run code that was bundled for a browser. */
function createStorage(): AsyncScopes {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  if (hooks) return new hooks.AsyncLocalStorage<Scope | null>();
  throw new Error(
    'Crosstore: withScope() needs AsyncLocalStorage, and this bundle was made for a browser. Call it on the server only, or bundle with the "worker" condition.',
  );
}
