let hydration: Promise<void> | undefined;

/**
 * Says that Svelte is about to hydrate, which Svelte itself tells nobody. Until the current
 * synchronous run ends, `useStore` starts on the value that the server rendered, and then moves to
 * the live one. On a server it changes nothing.
 *
 * @example
 * markHydration();
 * hydrate(App, { target });
 */
export function markHydration(): void {
  if (isServer()) return;
  hydration ??= Promise.resolve().then(() => (hydration = undefined));
}

/** While Svelte is hydrating, a promise of the end of it. */
export function currentHydration(): Promise<void> | undefined {
  return hydration;
}

export function isServer(): boolean {
  return !globalThis.document;
}
