// In development, and outside `shared/`, Nuxt bundles a module once for `server/` and once for the
// pages. A store that is not `shared` then exists twice, and a page never sees what `server/` wrote.

import { dehydrateStores } from '@crosstore/core/server';
import { SERVER_COPIES } from './list-server-copies';
import type { Stores } from './payload';

/** Throws if this request has written the copy that `server/` has of one of the pages' stores. */
export function refuseWritesToCopies(stores: Stores): void {
  const modules: (() => Stores)[] = Reflect.get(globalThis, Symbol.for(SERVER_COPIES)) ?? [];
  for (const exportsOf of modules) {
    const copies = exportsOf();
    const names = Object.keys(copies).filter(
      (name) => stores[name] && stores[name] !== copies[name],
    );
    // A view of a `shared` store exists twice too, but both copies show the write.
    const missed = writtenAmong(copies, names).find((name) => !writtenAmong(stores, [name]).length);
    if (!missed) continue;
    const error = new Error(
      `Crosstore: server/ wrote store "${missed}", and the page cannot see that: Nuxt bundles its module twice. Make it one store with shared('${missed}', () => createStore(...)).`,
    );
    // Nitro logs a plugin's error only if it is fatal.
    throw Object.assign(error, { fatal: true });
  }
}

function writtenAmong(exports: Stores, names: string[]): string[] {
  if (!names.length) return [];
  // As a module, so that exports that are no stores are skipped.
  const picked = Object.fromEntries(names.map((name) => [name, exports[name]!]));
  const text = dehydrateStores(
    { ...picked, [Symbol.toStringTag]: 'Module' },
    { changedOnly: true },
  );
  const entries: Record<string, object> = JSON.parse(text).stores;
  // The page loads a resource for itself, and all copies of a contract have one owner.
  return Object.keys(entries).filter(
    (name) => !('status' in entries[name]! || 'provided' in entries[name]!),
  );
}
