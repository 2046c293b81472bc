// The page's address, which the bindings of all copies read and write together.

import { batch } from '../runtime/graph/flush';
import { report } from '../runtime/graph/runtime';
import { slot } from '../runtime/slots';
import { followHistory, type WriteHistory } from './history';

/** A change of the address, to which each binding adds its part. */
interface Change {
  url: URL;
  /** Whether to write it. Not if the router or the browser has been asked for all of it already. */
  isDue: boolean | undefined;
  isPush?: boolean | undefined;
  navigate?: ((url: string, options: { replace: boolean }) => unknown) | undefined;
}

/** One call of `bindUrl`. */
export interface UrlBinding {
  /**
   * Gives the store the page's parameter, if that has changed. `isReturn` after Back, Forward or a
   * router's answer, which also end a change that the address has not followed.
   */
  load(isReturn?: boolean): void;
  /** Adds the store's value, if the address has yet to get it. */
  save(change: Change): void;
}

interface Address {
  bindings: Set<UrlBinding>;
  write: WriteHistory;
}

const RETRY_MS = 100;

/** The last change that was asked for. Only that one is retried, or taken back if a router refuses it. */
let latest: Change | undefined;

/** The first call on a page starts following the address. */
export function address(): Address {
  return slot('url-bindings@2', () => ({ bindings: new Set(), write: followHistory(loadAll) }));
}

export function loadAll(isReturn?: boolean): void {
  batch(() => forEachBinding((binding) => binding.load(isReturn)));
}

/** Writes every changed parameter at once, so that one batch makes one history entry. */
export function saveAll(isDue?: boolean): void {
  const url = new URL(location.href);
  const change: Change = { url, isDue };
  forEachBinding((binding) => binding.save(change));
  if (!change.isDue) return;

  latest = change;
  const replace = !change.isPush || url.href === location.href;
  if (change.navigate) {
    const answer = change.navigate(url.pathname + url.search + url.hash, { replace });
    (answer as Promise<unknown> | undefined)?.finally?.(() => latest === change && loadAll(true));
  } else if (!address().write(url, replace)) {
    // The first retry is prompt: Next.js drops a refresh or an action that began before it.
    setTimeout(() => latest === change && saveAll(true), isDue ? RETRY_MS : 0);
  }
}

/** One that fails stops neither the rest nor the caller, which may be another app's `pushState`. */
function forEachBinding(run: (binding: UrlBinding) => void): void {
  for (const binding of address().bindings) {
    try {
      run(binding);
    } catch (error) {
      report(error);
    }
  }
}
