import { sharedCacheHeaders } from '@crosstore/core/adapter';
import type { H3Event } from './nitro-types';

const warnedRoutes = new Set<unknown>();

function sharingHeaders({ node }: H3Event): string[] {
  return sharedCacheHeaders(Object.entries(node.res.getHeaders()));
}

/** Whether the headers so far let a CDN or a proxy give the response to other visitors. */
export function headersShare(event: H3Event): boolean {
  return sharingHeaders(event).length > 0;
}

/** Takes a response that holds a visitor's stores out of any shared cache that it asked for. */
export function keepPrivate(event: H3Event, response: { body?: unknown }): void {
  const { body } = response;
  const ofEvent = sharingHeaders(event);
  // A handler may return a `Response`, with headers of its own.
  const ofBody = body instanceof Response ? sharedCacheHeaders(body.headers) : [];
  if (!ofEvent.length && !ofBody.length) return;

  const { res } = event.node;
  for (const name of ofEvent) res.removeHeader(name);
  if (!res.getHeaders()['cache-control']) res.setHeader('cache-control', 'private');
  if (body instanceof Response) {
    const copy = new Response(body.body, body);
    for (const name of ofBody) copy.headers.delete(name);
    response.body = copy;
  }

  const route = event.context.matchedRoute;
  if (warnedRoutes.has(route)) return;
  warnedRoutes.add(route);
  console.warn(
    `Crosstore: ${event.path.split('?')[0]} asked to be cached, and was sent as private because its stores may hold a visitor's data. To cache it, give it an swr or isr route rule, so that it starts from initial values.`,
  );
}
