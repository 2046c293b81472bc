/// <reference types="node" />
import { AsyncLocalStorage } from 'node:async_hooks';
import { inScope, runtime } from '../../runtime/graph/runtime';
import { openScope } from '../../runtime/graph/scope';
import type { Scope } from '../../runtime/shared-format';

/**
 * Calls `handle` in a new scope, and returns its result. Every store starts from its initial value
 * there. The scope follows all that `handle` begins, through `await`, timers and streams, and is
 * collected when the last of that has ended.
 *
 * @example
 * app.use((request, response, next) => withScope(next));
 */
export function withScope<T>(handle: () => T): T {
  if (typeof handle !== 'function') {
    throw new TypeError(
      'Crosstore: withScope() takes a function. Write withScope(async () => { ... }).',
    );
  }
  const scope = openScope();
  if (!runtime.asyncScopes) followAsyncContext();
  return inScope(scope, () => handle(), undefined);
}

function followAsyncContext(): void {
  const storage = (runtime.asyncScopes = new AsyncLocalStorage<Scope | null>());
  // A `createScope().run()` may be under way further up the stack, where the storage cannot see it.
  const synchronousScope = runtime.currentScope!;
  runtime.currentScope = () => {
    const scope = storage.getStore();
    return scope === undefined ? synchronousScope() : (scope ?? undefined);
  };
  runtime.enter = (scope, job, argument) =>
    scope === runtime.currentScope!() ? job(argument) : storage.run(scope ?? null, job, argument);
}
