import type { Readable } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { ignoreQueryEntries } from './query-entries';

type Stores = Record<string, Readable<unknown>>;

let isStarted = false;
let parsed: Promise<void> | undefined;

/**
 * Hydrates the stores from this page, and from each that the client router swaps in. The payload
 * ends the page, so while that is still arriving this returns a promise to wait for.
 */
export function hydratePages(stores: Stores): Promise<void> | undefined {
  if (isStarted || !globalThis.document) return parsed;
  isStarted = true;
  ignoreQueryEntries();
  if (document.readyState !== 'loading') return void followPages(stores);
  return (parsed = new Promise((resolve) => {
    const start = (): void => {
      // Islands start even if this throws.
      resolve();
      followPages(stores);
    };
    document.addEventListener('readystatechange', start, { once: true });
  }));
}

function followPages(stores: Stores): void {
  const taken = new WeakSet<Element>();
  const lastEntries = new Map<string, string>();
  const serverIslands = new MutationObserver(takeServerIslands);
  let isTraversal = false;

  function takePage(replace: boolean): void {
    const text = document.querySelector('script[data-crosstore=page]')?.textContent;
    if (text) {
      const repeated = repeatedIn(text);
      // Back fetches its page again, and what the server merely repeats must not undo an edit.
      // A store takes a payload once, so these ignore the second call.
      if (isTraversal) hydrateStores(repeated, text);
      hydrateStores(stores, text, { replace });
    }
    serverIslands.disconnect();
    takeServerIslands();
  }

  /** The stores whose entries are those that the server last sent for them. */
  function repeatedIn(text: string): Stores {
    const repeated: Stores = {};
    for (const [name, entry] of Object.entries(JSON.parse(text).stores)) {
      const json = JSON.stringify(entry);
      if (lastEntries.get(name) === json && stores[name]) repeated[name] = stores[name];
      lastEntries.set(name, json);
    }
    return repeated;
  }

  /** A server island is a late part of its page, and so no newer than the user's edits. */
  function takeServerIslands(): void {
    for (const placeholder of document.querySelectorAll('script[data-island-id]')) {
      serverIslands.observe(placeholder.parentNode!, { childList: true });
    }
    for (const script of document.querySelectorAll('script[data-crosstore=island]')) {
      if (taken.has(script)) continue;
      taken.add(script);
      hydrateStores(stores, script.textContent);
    }
  }

  document.addEventListener('astro:before-swap', (event) => {
    isTraversal = (event as { navigationType?: string }).navigationType === 'traverse';
  });
  document.addEventListener('astro:after-swap', () => takePage(true));
  takePage(false);
}
