// The Pages Router keeps no storage for its requests, so this wraps the private method that renders
// a page or runs an API route. A scope for each HTTP request would not do: `res.revalidate()` renders
// a static page inside a visitor's request.

import { shared } from '@crosstore/core';
import { sharedCacheHeaders } from '@crosstore/core/adapter';
import { withScope } from '@crosstore/core/server';
import * as apiRoutes from 'next/dist/server/route-modules/pages-api/module.compiled.js';
import * as pages from 'next/dist/server/route-modules/pages/module.compiled.js';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { hasInitialProps, withInitialPropsApart, type App } from './initial-props';

interface RouteModule {
  components: { App: App };
  render: Render;
}

type Render = (
  this: RouteModule,
  request: IncomingMessage,
  response: ServerResponse,
  context: { renderOpts: { getStaticProps?: unknown; getServerSideProps?: unknown } },
) => Promise<unknown>;

export function scopePagesRouter(): void {
  wrapRender(pages, 'PagesRouteModule', renderPageInScope);
  wrapRender(apiRoutes, 'PagesAPIRouteModule', runInScope);
}

function wrapRender(module: object, name: string, wrap: (render: Render) => Render): void {
  // Where Next.js has not bundled this file, Node gives the module's exports as its default.
  const { prototype }: { prototype: RouteModule } =
    Reflect.get(module, name) ?? Reflect.get(module, 'default')[name];
  // Each bundle that imports `register` runs it.
  const wrapped = shared('crosstore/next/route-modules', () => new WeakSet<RouteModule>());
  if (wrapped.has(prototype)) return;
  wrapped.add(prototype);
  prototype.render = wrap(prototype.render);
}

function runInScope(render: Render): Render {
  return function (...args) {
    return withScope(() => render.apply(this, args));
  };
}

function renderPageInScope(unscoped: Render): Render {
  const render = runInScope(unscoped);
  return async function (request, response, context) {
    const { App } = this.components;
    const { getStaticProps, getServerSideProps } = context.renderOpts;
    // Without one of these two, the app's `getInitialProps` is how the page loads its own data.
    // No cache keeps the answer to a POST, which must not be handled twice.
    const mayBeShared = getStaticProps || (getServerSideProps && isRead(request));
    if (!hasInitialProps(App) || !mayBeShared) return render.call(this, request, response, context);
    if (!getStaticProps && !isPublic(response)) {
      const result = await render.call(this, request, response, context);
      // `getServerSideProps` may make the response public, by when the visitor's data is in the scope.
      if (!isPublic(response) || response.headersSent) return result;
    }
    const components = { ...this.components, App: withInitialPropsApart(App) };
    const forAll: RouteModule = Object.create(this, { components: { value: components } });
    return render.call(forAll, request, response, context);
  };
}

function isRead({ method }: IncomingMessage): boolean {
  return method === 'GET' || method === 'HEAD';
}

function isPublic(response: ServerResponse): boolean {
  return sharedCacheHeaders(Object.entries(response.getHeaders())).length > 0;
}
