import { currentScope } from '@crosstore/core/adapter';

export function requireScope(): void {
  if (currentScope()) return;
  throw new Error(
    "Crosstore: <HydrateStores> found no request's scope. Add import '@crosstore/next/register' to instrumentation.ts and, with the App Router, to the root layout.",
  );
}
