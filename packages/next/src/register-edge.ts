// `register` for the Edge runtime, where the Pages Router's modules cannot be loaded.

import { scopeAppRouter } from './app-router';

/** What a host gives Next.js for `after`. It holds an object for each request. */
type RequestContext = { get(): object | undefined } | undefined;

function currentRequest(): object | undefined {
  const context: RequestContext = Reflect.get(globalThis, Symbol.for('@next/request-context'));
  return context?.get();
}

scopeAppRouter(currentRequest);
