import { withScope } from '@crosstore/core/server';

// For the code that scope-cached-functions.ts adds to Nitro.
export { withScope };

interface NitroApp {
  h3App: { handler(event: unknown): unknown };
}

/** The Nitro plugin. Its `request` hook returns before the request is handled, so cannot wrap it. */
export default function scopeRequests({ h3App }: NitroApp): void {
  const { handler } = h3App;
  h3App.handler = Object.assign((event: unknown) => withScope(() => handler(event)), handler);
}
