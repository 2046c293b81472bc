// `register` for the Edge runtime, where the Pages Router's modules cannot be loaded.

// With `.js`, which Node needs, Turbopack in 15 and 16.0 gives a second copy of Next.js's storages.
import { headers } from 'next/headers';
import { scopeAppRouter } from './app-router';

/** What a host gives Next.js for `after`. It holds an object for each request. */
type RequestContext = { get(): object | undefined } | undefined;

function currentRequest(): object | undefined {
  const context: RequestContext = Reflect.get(globalThis, Symbol.for('@next/request-context'));
  return context?.get();
}

scopeAppRouter(headers, currentRequest);
