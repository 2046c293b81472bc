import { onStoreUse } from '@crosstore/core/adapter';
import { withScope } from '@crosstore/core/server';
import { headersShare, keepPrivate } from './cache-headers';
import type { H3Event, NitroApp, Render, RenderResponse, RouteRules } from './nitro-types';
import { hasCredentials, renderForNobody } from './render-for-nobody';

// For the code that scope-cached-functions.ts adds to Nitro.
export { withScope };

/** Nuxt renders an error in a request of its own, which gets the failed one's headers. */
const SHARED_ERROR = 'x-crosstore-shared';

/** Who has read or written a store in a request's scope. */
interface Visit {
  byThisHandler: boolean;
  byEarlierHandlers: boolean;
}

const visits = new WeakMap<object, Visit>();

/** The Nitro plugin. It gives each request a scope, and keeps that out of every shared cache. */
export function scopeRequests(app: NitroApp, rulesOf: (event: H3Event) => RouteRules): void {
  const { h3App, router, hooks } = app;
  const hasCacheRule = (event: H3Event): boolean => {
    const { isr, cache } = rulesOf(event);
    return !!(isr || cache || event.node.req.headers[SHARED_ERROR]);
  };

  // The `request` hook returns before the request is handled, so cannot wrap it.
  wrapHandler(h3App, (event, handle) =>
    withScope(async () => {
      const visit = { byThisHandler: false, byEarlierHandlers: false };
      visits.set(event.node.res, visit);
      onStoreUse(() => (visit.byThisHandler = true));
      try {
        return await handle();
      } catch (error) {
        if (hasCacheRule(event) || headersShare(event)) event.node.req.headers[SHARED_ERROR] = '1';
        throw error;
      }
    }),
  );

  // Each middleware is a layer, and the last one holds the routes.
  for (const layer of h3App.stack) {
    const isRouter = layer.handler === router.handler;
    wrapHandler(layer, (event, handle) => {
      const visit = visits.get(event.node.res)!;
      visit.byEarlierHandlers ||= visit.byThisHandler;
      visit.byThisHandler = false;
      return isRouter && isRead(event) && hasCacheRule(event) ? withScope(handle) : handle();
    });
  }

  hooks.hook('render:before', (context) => {
    const { render } = context;
    // Whatever the method: Nuxt 4.4 keeps the payload of every render of such a page.
    context.render = (event) =>
      (hasCacheRule(event) ? renderForNobody : renderByHeaders)(event, render);
  });

  // After all `beforeResponse` hooks, any of which may set a header.
  const { onBeforeResponse } = h3App.options;
  h3App.options.onBeforeResponse = async (event, response) => {
    await onBeforeResponse(event, response);
    if (isRead(event) && mayShowVisitor(event)) keepPrivate(event, response);
  };
}

/** A page that takes back a rule's public header is rendered again, for its visitor. */
async function renderByHeaders(event: H3Event, render: Render): Promise<RenderResponse> {
  if (!isRead(event) || !headersShare(event)) return render(event);
  const page = await renderForNobody(event, render);
  return headersShare(event) || page.body instanceof ReadableStream ? page : render(event);
}

function mayShowVisitor(event: H3Event): boolean {
  const visit = visits.get(event.node.res);
  return !!visit?.byThisHandler && (visit.byEarlierHandlers || hasCredentials(event));
}

function isRead({ method }: H3Event): boolean {
  return method === 'GET' || method === 'HEAD';
}

function wrapHandler(
  holder: { handler(event: H3Event): unknown },
  around: (event: H3Event, handle: () => unknown) => unknown,
): void {
  const { handler } = holder;
  holder.handler = Object.assign((event: H3Event) => around(event, () => handler(event)), handler);
}
