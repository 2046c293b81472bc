// Next.js has no public way to wrap a request, nor to tell one request from another: `cache` works in
// server components only, and `headers` makes a page dynamic. So this reads two private storages.

import { workAsyncStorage } from 'next/dist/server/app-render/work-async-storage.external.js';
import { workUnitAsyncStorage } from 'next/dist/server/app-render/work-unit-async-storage.external.js';
import { checkStorages } from './check-storages';
import { currentRender } from './current-render';
import { scopeByKey } from './scope-by-key';

const SHARED_UNITS = ['prerender', 'prerender-legacy', 'prerender-ppr', 'cache'];

/**
 * Gives each unit of work a scope. A unit is a request with its action and both render passes, one
 * call of a cached function, or one attempt to prerender. The page's store, and then `otherKey`, are
 * for what Next.js runs outside all of them. `headers` is that of `next/headers`.
 */
export function scopeAppRouter(
  headers: () => Promise<unknown>,
  otherKey?: () => object | undefined,
): void {
  checkStorages([workAsyncStorage, workUnitAsyncStorage], headers);
  scopeByKey(() => workUnitAsyncStorage.getStore() ?? workAsyncStorage.getStore() ?? otherKey?.());
  const render = currentRender();
  render.isForAll = () => SHARED_UNITS.includes(workUnitAsyncStorage.getStore()?.type ?? '');
  render.hidesVisitor = () => !!workAsyncStorage.getStore()?.forceStatic;
}
