// The page's address, which the bindings of all copies read and write together.

import { batch } from '../runtime/graph/flush';
import { report } from '../runtime/graph/runtime';
import { slot } from '../runtime/slots';

/** One call of `bindUrl`. */
export interface UrlBinding {
  /** Gives the store the page's parameter, if that has changed. */
  load(): void;
  /** Writes the store's value into `url`, if that has changed, and says how it should be recorded. */
  save(url: URL): 'push' | 'replace' | undefined;
}

/** The first call on a page starts following the address. */
export function urlBindings(): Set<UrlBinding> {
  return slot('url-bindings@1', followAddress);
}

function followAddress(): Set<UrlBinding> {
  // The real window, and not a sandbox's proxy: see `pageWindow`.
  document.defaultView!.addEventListener('popstate', loadAll);
  // These fire no event. They stay wrapped for good, since others may have wrapped them in turn.
  for (const method of ['pushState', 'replaceState'] as const) {
    const original = history[method];
    history[method] = (...args) => {
      original.call(history, ...args);
      loadAll();
    };
  }
  return new Set();
}

export function loadAll(): void {
  batch(() => {
    for (const binding of urlBindings()) {
      try {
        binding.load();
      } catch (error) {
        // The caller may be another app's `pushState`.
        report(error);
      }
    }
  });
}

/** Writes every changed parameter at once, so that one batch makes one history entry. */
export function saveAll(): void {
  const url = new URL(location.href);
  let method: 'replaceState' | 'pushState' = 'replaceState';
  for (const binding of urlBindings()) if (binding.save(url) === 'push') method = 'pushState';
  if (url.href === location.href) return;

  // Vue Router keeps the path in the state, and writes it back to the entry when it leaves.
  // Where its path is in the hash, it leaves the query alone.
  let state = history.state;
  if (state?.current?.[0] === '/' && state.position >= 0 && url.hash[1] !== '/') {
    state = { ...state, current: state.current.split(/[?#]/)[0] + url.search + url.hash };
  }
  history[method](state, '', url);
}

/** As `searchParams.set` and `delete`, which would encode the other parameters anew. */
export function setParameter(url: URL, name: string, text: string | null): void {
  let pair = text == null ? '' : `${new URLSearchParams([[name, text]])}`;
  const pairs = url.search
    .slice(1)
    .split('&')
    .map((other) => {
      if (new URLSearchParams(other).has(name)) [other, pair] = [pair, ''];
      return other;
    });
  url.search = [...pairs, pair].filter(Boolean).join('&');
}
