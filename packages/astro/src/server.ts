import { AsyncLocalStorage } from 'node:async_hooks';
import type { Readable } from '@crosstore/core';
import { onStoreUse } from '@crosstore/core/adapter';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import { appendToHtml, isHtml } from './append-to-html';
import type { Context, Middleware } from './astro-types';
import { keepPrivate, mayBeShared, staysUnshared } from './caching';
import { watchVisitor } from './watch-visitor';

type Stores = Record<string, Readable<unknown>>;

/** One run of a page or an endpoint. */
interface Render {
  usedStores?: boolean;
  /** It read a cookie, or something else that can tell visitors apart. */
  sawVisitor?: boolean;
  /** Its payload holds a store that was written or loaded. */
  sentStores?: boolean;
  body?: Response['body'];
}

interface Visit {
  context: Context;
  stores: Stores;
  middlewareUsedStores?: boolean;
  /** On a prerendered page: the payload of what middleware wrote. */
  defaults?: string;
  /** The route that answers: after a rewrite, the last one. Middleware may answer without any. */
  route?: { first: Render; run(): Promise<Response> } | undefined;
}

/** Where the running code is. Without a `render`, it is middleware. */
const position = new AsyncLocalStorage<{ visit: Visit; render?: Render }>();

/** The first middleware. It runs each request in a scope, and ends its page with the stores. */
export function createMiddleware(stores: Stores): Middleware {
  return (context, next) => {
    const outer = position.getStore()?.visit;
    // A rewrite runs the middleware again, within the same request.
    if (outer?.context.locals === context.locals) {
      outer.route = undefined;
      return position.run({ visit: outer }, next);
    }

    return withScope(async () => {
      const visit: Visit = { context, stores };
      if (context.isPrerendered) return addPayload(await position.run({ visit }, next), visit);
      onStoreUse(() => {
        const render = position.getStore()?.render;
        if (render) render.usedStores = true;
        else visit.middlewareUsedStores = true;
      });
      const response = await position.run({ visit }, next);
      if (mayBeShared(context, response)) return forSharedCache(response, visit);
      const isPersonal = !!visit.middlewareUsedStores && isHtml(response);
      return staysUnshared(context, addPayload(response, visit), isPersonal);
    });
  };
}

/** The last middleware, after which the route runs. */
export const enterRoute: Middleware = async (context, next) => {
  const { visit } = position.getStore()!;
  if (context.isPrerendered) {
    visit.defaults = dehydrateStores(visit.stores, { changedOnly: true });
  } else {
    watchVisitor(context, () => {
      const render = position.getStore()?.render;
      if (render) render.sawVisitor = true;
    });
  }
  const first: Render = {};
  visit.route = { first, run: next };
  const response = await position.run({ visit, render: first }, next);
  first.body = response.body;
  return response;
};

/** Gives a response with nothing of this visitor's stores in it, or else a private one. */
async function forSharedCache(response: Response, visit: Visit): Promise<Response> {
  const { context, route } = visit;
  const render = route?.first ?? { usedStores: true };

  if (!isHtml(response)) {
    // Astro gives an error's headers to the error page.
    const mayShowStores = render.usedStores || response.status >= 400;
    const isPersonal = mayShowStores && (visit.middlewareUsedStores || render.sawVisitor);
    return isPersonal ? keepPrivate(context, response) : response;
  }

  if (!visit.middlewareUsedStores) {
    const page = await buffered(addPayload(response, visit, render));
    return render.sawVisitor && render.sentStores ? keepPrivate(context, page) : page;
  }

  // If middleware made or changed the HTML, another run of the route would not give its like.
  const canRunAgain = response.status === 200 && response.body === render.body;
  const anonymous = canRunAgain && (await renderForNobody(visit));
  if (!anonymous) return keepPrivate(context, addPayload(response, visit));
  void response.body!.cancel();
  const page = new Response(anonymous.body, response);
  page.headers.delete('content-length');
  return page;
}

/** Runs the route again from initial values. There is no result if the page needs its visitor. */
function renderForNobody(visit: Visit): Promise<Response | undefined> {
  const route = visit.route!;
  const render: Render = {};
  return withScope(async () => {
    const response = await position.run({ visit, render }, route.run);
    // A rewrite has run the middleware in this scope too.
    if (response.status !== 200 || visit.route !== route) return undefined;
    const page = await buffered(addPayload(response, visit, render));
    return render.sawVisitor && render.sentStores ? undefined : page;
  }).catch(() => undefined);
}

/** Components run as the page streams, and the headers must wait for what they do. */
async function buffered(response: Response): Promise<Response> {
  return new Response(await response.arrayBuffer(), response);
}

function addPayload(response: Response, visit: Visit, render?: Render): Response {
  const kind = visit.context.routePattern.startsWith('/_server-islands/') ? 'island' : 'page';
  return appendToHtml(response, (start) => {
    // Astro gives every page a doctype. A partial has none, and nothing would read its payload.
    if (kind === 'page' && !/^\s*<!doctype/i.test(start)) return '';
    const text = dehydrateStores(visit.stores, { changedOnly: true, defaults: visit.defaults });
    if (render) render.sentStores = holdsChanges(text);
    return `<script type="application/json" data-crosstore="${kind}">${text}</script>`;
  });
}

function holdsChanges(text: string): boolean {
  const entries: { unchanged?: boolean }[] = Object.values(JSON.parse(text).stores);
  return entries.some((entry) => !entry.unchanged);
}
