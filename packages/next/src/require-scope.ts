import { currentScope } from '@crosstore/core/adapter';

export function requireScope(): void {
  if (currentScope()) return;
  throw new Error(
    "Crosstore: <HydrateStores> found no request's scope. Use it in a server component, and add import '@crosstore/next/register' to the root layout and to instrumentation.ts.",
  );
}
