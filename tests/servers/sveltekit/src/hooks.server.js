import { sent, visitor } from '$lib/stores.js';
import { dehydrateStores, withScope } from '@crosstore/core/server';

export const handle = ({ event, resolve }) => {
  // As an app with no set-up would have it.
  if (event.url.pathname === '/bare' && !event.url.searchParams.has('scoped'))
    return resolve(event);

  return withScope(() => {
    const name = event.cookies.get('visitor');
    if (name) visitor.set(name);
    return resolve(event, {
      transformPageChunk: ({ html }) => html.replace('%stores%', () => dehydrateStores(sent)),
    });
  });
};

export const handleError = ({ error }) => ({ message: error.message });
