import { inScope, runtime } from '../../runtime/graph/runtime';
import { enableScopes } from '../../runtime/graph/scope';
import type { GraphNode, Runtime } from '../../runtime/protocol';
import { detectWrites } from './changed';

export type AsyncScopes = NonNullable<Runtime['asyncScopes']>;

/** A scope that knows which of its stores were written. Any copy of the library may add to it. */
class RequestScope extends WeakMap<GraphNode, GraphNode> {
  override set(own: GraphNode, twin: GraphNode): this {
    detectWrites(own, twin);
    return super.set(own, twin);
  }
}

/** `withScope`, for any way of getting an `AsyncLocalStorage`. */
export function inRequestScope<T>(handle: () => T, createStorage: () => AsyncScopes): T {
  if (typeof handle !== 'function') {
    throw new TypeError(
      'Crosstore: withScope() takes a function. Write withScope(async () => { ... }).',
    );
  }
  enableScopes();
  if (!runtime.asyncScopes) followAsyncContext(createStorage());
  return inScope(new RequestScope(), () => handle(), undefined);
}

function followAsyncContext(storage: AsyncScopes): void {
  runtime.asyncScopes = storage;
  // A `createScope().run()` may be under way further up the stack, where the storage cannot see it.
  const synchronousScope = runtime.currentScope!;
  runtime.currentScope = () => {
    const scope = storage.getStore();
    return scope === undefined ? synchronousScope() : (scope ?? undefined);
  };
  runtime.enter = (scope, job, argument) =>
    scope === runtime.currentScope!() ? job(argument) : storage.run(scope ?? null, job, argument);
}
