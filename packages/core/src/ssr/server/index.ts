/// <reference types="node" />
import { AsyncLocalStorage } from 'node:async_hooks';
import { currentScope } from '../../runtime/graph/per-scope';
import type { Readable } from '../../runtime/store/types';
import { asyncScopes, inRequestScope, outsideScopes } from './async-scopes';
import { dehydrate, type DehydrateOptions } from './dehydrate';

export type { DehydrateOptions };

/**
 * Calls `handle` in a new scope, and returns its result. Every store starts from its initial value
 * there. The scope follows all that `handle` begins, through `await`, timers and streams, and is
 * collected when the last of that has ended.
 *
 * @example
 * app.use((request, response, next) => withScope(next));
 */
export function withScope<T>(handle: () => T): T {
  return inRequestScope(handle, AsyncLocalStorage);
}

/**
 * Calls `fn` on the values that the whole process shares, also from inside a request, and returns
 * its result. That holds for all that `fn` begins, too. Keep no visitor's data there.
 *
 * @example
 * const { newCheckout } = withoutScope(flags.get);
 */
export function withoutScope<T>(fn: () => T): T {
  return asyncScopes(AsyncLocalStorage).run(null, outsideScopes<T>, fn);
}

/**
 * Turns the current scope's values of the stores into text for `hydrateStores`. The text is JSON,
 * and safe inside a `<script>` element. Everybody who gets the page can read it.
 *
 * @example
 * const state = `<script id="stores" type="application/json">${dehydrateStores({ cart })}</script>`;
 */
export function dehydrateStores(
  stores: Record<string, Readable<unknown>>,
  options?: DehydrateOptions,
): string {
  if (!currentScope() && asyncScopes(AsyncLocalStorage).getStore() !== null) {
    throw new Error(
      "Crosstore: dehydrateStores() was called with no scope, so it could send another visitor's data. Handle the request inside withScope(), or use your framework's Crosstore package. For values that everybody may see, call it inside withoutScope().",
    );
  }
  return dehydrate(stores, options);
}
