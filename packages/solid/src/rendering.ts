// What Solid 1 and 2 are doing now. Each keeps `isServer` in a different package, and `sharedConfig`
// is the one export that both have and that tells. Solid 2's `isHydrating` cannot be imported: by
// name it breaks a Solid 1 build, and through the namespace it keeps all of Solid in the bundle.
// tests/frameworks/solid-2 checks that the answer here is the same.

import { createEffect, sharedConfig } from 'solid-js';

interface SharedConfig {
  /** Solid 1, while hydrating. */
  context?: unknown;
  /** Solid 2. */
  hydrating?: boolean;
  isClaiming?: () => boolean;
  onHydrationEnd?: (callback: () => void) => void;
}

export function isServer(): boolean {
  return !('registry' in sharedConfig);
}

/** Returns whether Solid is hydrating. If it is, `onEnd` is called when it has finished. */
export function awaitHydration(onEnd: () => void): boolean {
  const {
    context,
    hydrating,
    isClaiming,
    onHydrationEnd = createEffect,
  } = sharedConfig as SharedConfig;
  if (isServer() || !(context || hydrating) || isClaiming?.() === false) return false;
  onHydrationEnd(onEnd);
  return true;
}

/** Solid 2 asks for `ownedWrite`, as a component may write to a store while it is being set up. */
export const TRIGGER = { equals: false, ownedWrite: true } as const;
