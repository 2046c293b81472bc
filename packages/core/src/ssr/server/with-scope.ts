/// <reference types="node" />
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Scope } from '../../runtime/protocol';
import { inRequestScope } from './request-scope';

/**
 * Calls `handle` in a new scope, and returns its result. Every store starts from its initial value
 * there. The scope follows all that `handle` begins, through `await`, timers and streams, and is
 * collected when the last of that has ended.
 *
 * @example
 * app.use((request, response, next) => withScope(next));
 */
export function withScope<T>(handle: () => T): T {
  return inRequestScope(handle, () => new AsyncLocalStorage<Scope | null>());
}
