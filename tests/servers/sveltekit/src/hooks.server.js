import { sent, visitor } from '$lib/stores.js';
import { dehydrateStores, withScope } from '@crosstore/core/server';

export const handle = ({ event, resolve }) =>
  withScope(() => {
    const name = event.cookies.get('visitor');
    if (name) visitor.set(name);
    return resolve(event, {
      transformPageChunk: ({ html }) => html.replace('%stores%', () => dehydrateStores(sent)),
    });
  });
