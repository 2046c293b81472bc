/// <reference types="node" />
import type { AsyncLocalStorage } from 'node:async_hooks';
import { inScope, runtime } from '../../runtime/graph/runtime';
import { enableScopes } from '../../runtime/graph/scope';
import type { Scope } from '../../runtime/protocol';
import { slot } from '../../runtime/slots';
import { RequestScope } from './request-writes';

type StorageClass = typeof AsyncLocalStorage;

/** `null` stands for code that has left every scope on purpose. */
type AsyncScopes = AsyncLocalStorage<Scope | null>;

/** The one storage of the process. The first call makes every copy of the library follow it. */
export function asyncScopes(Storage: StorageClass): AsyncScopes {
  return slot('async-scopes@1', () => followAsyncContext(createStorage(Storage)));
}

/** `withScope`, for any way of getting `AsyncLocalStorage`. */
export function inRequestScope<T>(handle: () => T, Storage: StorageClass): T {
  requireFunction(handle, 'withScope');
  asyncScopes(Storage);
  return inScope(new RequestScope(), () => handle(), undefined);
}

export function outsideScopes<T>(fn: () => T): T {
  requireFunction(fn, 'withoutScope');
  return inScope(undefined, () => fn(), undefined);
}

function requireFunction(fn: unknown, caller: string): void {
  if (typeof fn === 'function') return;
  throw new TypeError(`Crosstore: ${caller}() takes a function. Write ${caller}(() => { ... }).`);
}

/** A stand-in holds its value only until `run` returns, so it has no context to take a snapshot of. */
function createStorage(Storage: StorageClass): AsyncScopes {
  const storage: AsyncScopes = new Storage();
  let cause: unknown;
  try {
    const resume = storage.run(null, () => Storage.snapshot());
    if (resume(() => storage.getStore()) === null) return storage;
  } catch (error) {
    cause = error;
  }
  throw new Error(
    'Crosstore: withScope() was given a stand-in for AsyncLocalStorage, which loses the scope at the first await. Leave node:async_hooks out of the bundle\'s polyfills. On Cloudflare, set the "nodejs_compat" flag, for the build too.',
    { cause },
  );
}

function followAsyncContext(storage: AsyncScopes): AsyncScopes {
  enableScopes();
  // A `createScope().run()` may be under way further up the stack, where the storage cannot see it.
  const synchronousScope = runtime.currentScope!;
  runtime.currentScope = () => {
    const scope = storage.getStore();
    return scope === undefined ? synchronousScope() : (scope ?? undefined);
  };
  runtime.enter = (scope, job, argument) =>
    scope === runtime.currentScope!() ? job(argument) : storage.run(scope ?? null, job, argument);
  return storage;
}
