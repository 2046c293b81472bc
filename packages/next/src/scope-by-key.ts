import { shared } from '@crosstore/core';
import { currentScope } from '@crosstore/core/adapter';
import { withScope } from '@crosstore/core/server';
import { AsyncLocalStorage } from 'node:async_hooks';

type Scope = ReturnType<typeof currentScope>;

/** The two members of core's protocol by which every copy of the library finds its scope. */
interface Runtime {
  currentScope(): Scope;
  enter<A, R>(scope: Scope, job: (argument: A) => R, argument: A): R;
}

/**
 * From now on, code runs in one scope for each object that `currentKey` returns. It is `withScope`
 * for a server that cannot be wrapped. Only the first call in a process has an effect.
 */
export function scopeByKey(currentKey: () => object | undefined): void {
  shared('crosstore/next/scopes', () => install(currentKey));
}

function install(currentKey: () => object | undefined): void {
  // Core fills them on first use, which must not come after this.
  withScope(() => {});
  const runtime = Reflect.get(globalThis, Symbol.for('crosstore')) as Runtime;
  const scopes = new WeakMap<object, Scope>();
  // A scope that was entered on purpose holds only under the key that it was entered under, so a
  // cached function never inherits its caller's.
  const entered = new AsyncLocalStorage<{ key: object | undefined; scope: Scope }>();
  const scopeWithoutKey = runtime.currentScope;

  const find = (scopeOf: (key: object) => Scope | null): Scope | null => {
    const [key, last] = [currentKey(), entered.getStore()];
    if (last && last.key === key) return last.scope;
    return key ? scopeOf(key) : scopeWithoutKey();
  };
  const existing = (key: object): Scope | null => scopes.get(key) ?? null;
  const existingOrNew = (key: object): Scope => {
    if (!scopes.has(key)) scopes.set(key, withScope(currentScope));
    return scopes.get(key);
  };

  runtime.currentScope = () => find(existingOrNew) ?? undefined;
  runtime.enter = (scope, job, argument) =>
    scope === find(existing)
      ? job(argument)
      : entered.run({ key: currentKey(), scope }, job, argument);
}
