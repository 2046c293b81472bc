import type { Readable } from '@crosstore/core';
import { currentScope } from '@crosstore/core/adapter';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import { appendToHtml } from './append-to-html';

interface Context {
  locals: object;
  routePattern: string;
}

type Middleware = (context: Context, next: () => Promise<Response>) => Promise<Response>;

/** Runs each request in a scope, and ends its page with the stores that it wrote. */
export function createMiddleware(stores: Record<string, Readable<unknown>>): Middleware {
  const scopes = new WeakMap<object, unknown>();

  return ({ locals, routePattern }, next) => {
    // A rewrite runs the middleware again, within the same request.
    if (scopes.has(locals) && scopes.get(locals) === currentScope()) return next();

    return withScope(async () => {
      scopes.set(locals, currentScope());
      const kind = routePattern.startsWith('/_server-islands/') ? 'island' : 'page';
      return appendToHtml(await next(), (start) => {
        // Astro gives every page a doctype. A partial has none, and nothing would read its payload.
        if (kind === 'page' && !/^\s*<!doctype/i.test(start)) return '';
        const text = dehydrateStores(stores, { changedOnly: true });
        return `<script type="application/json" data-crosstore="${kind}">${text}</script>`;
      });
    });
  };
}
