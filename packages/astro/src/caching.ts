import { sharedCacheHeaders } from '@crosstore/core/adapter';
import type { Context } from './astro-types';

const warnedRoutes = new Set<string>();

/** Whether Astro's route cache, a CDN or a proxy may give this response to other visitors. */
export function mayBeShared({ request, cache }: Context, response: Response): boolean {
  if (request.method !== 'GET' && request.method !== 'HEAD') return false;
  // The `isr` option of Vercel's adapter keeps a page whatever its headers say.
  if (request.headers.has('x-vercel-isr')) return true;
  const { maxAge, swr } = cache?.options ?? {};
  return !!(maxAge || swr) || sharedCacheHeaders(response.headers).length > 0;
}

/** For a response that asked for no shared cache. Nothing further out may put it in one. */
export function staysUnshared(
  { cache }: Context,
  response: Response,
  isPersonal: boolean,
): Response {
  // A component that is still rendering could call this before Astro reads the options.
  if (cache?.enabled) cache.set = () => {};
  // Netlify's `cacheOnDemandPages` keeps every page that has no such header.
  if (isPersonal && !response.headers.has('cache-control')) {
    response.headers.set('cache-control', 'private');
  }
  return response;
}

/** Takes a response that holds a visitor's stores out of the shared caches that it asked for. */
export function keepPrivate(context: Context, response: Response): Response {
  const { cache, routePattern } = context;
  if (!warnedRoutes.has(routePattern)) {
    warnedRoutes.add(routePattern);
    console.warn(
      `Crosstore: ${routePattern} asked to be cached, and was sent as private because its stores may hold a visitor's data. To cache it, fill its stores in the route itself, from no cookie or local.`,
    );
  }
  if (cache?.enabled) cache.set(false);
  const result = new Response(response.body, response);
  for (const name of sharedCacheHeaders(result.headers)) result.headers.delete(name);
  return staysUnshared(context, result, true);
}
