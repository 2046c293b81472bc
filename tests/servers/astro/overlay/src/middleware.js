// Astro takes this file before middleware.ts.
import { sequence } from 'astro:middleware';
import { onRequest as shop } from './middleware.ts';
import { greeting, pause, visitor } from './proof/stores';
import { cart } from './stores';

async function proof({ url, cookies, locals, isPrerendered }, next) {
  const path = url.pathname.replace(/\/$/, '');
  if (isPrerendered) {
    cart.set([]);
    visitor.set('guest');
    greeting.set(`Hello from ${path}`);
  } else if (path.startsWith('/proof/cached/')) {
    locals.name = cookies.get('visitor')?.value;
    visitor.set(locals.name);
    await pause();
  }

  const response = await next();
  if (path.endsWith('middleware-header'))
    response.headers.set('cache-control', 'public, s-maxage=600');
  return path.endsWith('transformed') ? new Response(await response.text(), response) : response;
}

export const onRequest = sequence(shop, proof);
