import type { AsyncLocalStorage } from 'node:async_hooks';

/**
 * Throws unless these are the storages in which Next.js keeps its requests. The proof is that
 * `readRequest`, one of its public functions, looks at what is put into each of them.
 */
export function checkStorages(
  storages: AsyncLocalStorage<object>[],
  readRequest: () => Promise<unknown>,
): void {
  const unread = new Set(storages);
  let probe = (): unknown => readRequest().catch(() => {});
  for (const storage of storages) {
    const inner = probe;
    const spy = new Proxy({}, { get: () => void unread.delete(storage) });
    probe = () => storage.run(spy, inner);
  }
  try {
    probe();
  } catch {
    // The spies are no real request, so Next.js may refuse them once it has looked.
  }
  if (unread.size) {
    throw new Error(
      'Crosstore: this version of Next.js does not keep its requests where @crosstore/next looks for them, so visitors would share stores. Update @crosstore/next, or install a version of Next.js that it lists as its peer.',
    );
  }
}
