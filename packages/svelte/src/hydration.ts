import * as svelte from 'svelte';

let hydration: Promise<void> | undefined;
let isStarting = false;

/**
 * Says that Svelte is about to hydrate, which Svelte itself tells nobody. Until that has ended,
 * blocks that await included, `useStore` starts on the value that the server rendered, and then
 * moves to the live one. On a server it changes nothing.
 *
 * @example
 * markHydration();
 * hydrate(App, { target });
 */
export function markHydration(): void {
  if (isServer()) return;
  // Versions with no async mode have no `settled`, and would refuse an import by name.
  const settled = Reflect.get(svelte, 'settled') as typeof svelte.settled | undefined;
  isStarting = true;
  queueMicrotask(() => (isStarting = false));
  const ended = Promise.resolve(settled?.()).then(() => {
    if (hydration === ended) hydration = undefined;
  });
  hydration = ended;
}

/** While Svelte is hydrating, a promise of the end of it. */
export function currentHydration(): Promise<void> | undefined {
  return hydration;
}

/** The same, but only in the synchronous run that starts hydrating, where nothing else can read. */
export function startingHydration(): Promise<void> | undefined {
  return isStarting ? hydration : undefined;
}

export function isServer(): boolean {
  return !globalThis.document;
}
