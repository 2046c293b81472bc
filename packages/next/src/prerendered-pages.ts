import { shared } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { withInitialPropsApart, type App } from './initial-props';

type RenderToHtml = (
  request: unknown,
  response: unknown,
  pathname: unknown,
  query: unknown,
  options: { App: App; getStaticProps?: unknown },
  ...rest: unknown[]
) => Promise<unknown>;

/** Gives a scope to each page of the Pages Router that this process of `next build` renders. */
export function scopePrerenderedPages(): void {
  shared('crosstore/next/prerendered-pages', () => {
    // The build requires this module anew for each page. Its exports are read-only, so all are replaced.
    const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    const path = load.resolve('next/dist/server/route-modules/pages/module.compiled.js');
    const original: { renderToHTML: RenderToHtml } = load(path);
    const renderToHTML: RenderToHtml = (request, response, pathname, query, options, ...rest) => {
      const App = options.getStaticProps ? withInitialPropsApart(options.App) : options.App;
      return withScope(() =>
        original.renderToHTML(request, response, pathname, query, { ...options, App }, ...rest),
      );
    };
    load.cache[path]!.exports = Object.create(original, { renderToHTML: { value: renderToHTML } });
  });
}
