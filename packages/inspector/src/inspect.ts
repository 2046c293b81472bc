import type { Readable } from '@crosstore/core';
import { findNode, kindOf, type GraphNode } from './core';
import { Log } from './model/log';
import { watchPage } from './model/watch-page';
import { openPanel } from './panel/panel';

export interface InspectOptions {
  /** Stores to show, by name, besides the page's contracts and `shared` stores. */
  stores?: Record<string, Readable<unknown>>;
}

type NamedNodes = [name: string, node: GraphNode][];

const TAG = 'crosstore-inspector';

/**
 * Opens a panel that shows the page's stores, how they feed each other, and which script made each
 * write. If one is open already, `stores` are added to it. On a server it does nothing. Returns the
 * function that closes the panel.
 *
 * @example
 * if (import.meta.env.DEV) inspect({ stores: { draft } });
 */
export function inspect(options?: InspectOptions): () => void {
  const named = nodesOf(options?.stores ?? {});
  if (typeof document === 'undefined') return () => {};
  // Through events, because another copy of this package may have opened the panel.
  const host = document.querySelector(TAG) ?? createHost();
  host.dispatchEvent(new CustomEvent('inspect', { detail: named }));
  return () => void host.dispatchEvent(new Event('close'));
}

function createHost(): Element {
  const host = document.documentElement.appendChild(document.createElement(TAG));
  const closing = new AbortController();
  const { signal } = closing;
  const log = new Log();
  const page = watchPage(log, signal);
  const panel = openPanel(host, page, log, () => closing.abort(), signal);

  const add = (event: Event): void => {
    page.add((event as CustomEvent<NamedNodes>).detail);
    panel.reveal();
  };
  host.addEventListener('inspect', add, { signal });
  host.addEventListener('close', () => closing.abort(), { signal });
  return host;
}

function nodesOf(stores: Record<string, Readable<unknown>>): NamedNodes {
  if (kindOf(stores) !== 'object') {
    throw new TypeError(
      'Crosstore: inspect() takes stores by name. Write inspect({ stores: { cart } }).',
    );
  }
  return Object.entries(stores).map(([name, store]) => {
    const node = typeof store?.subscribe === 'function' && findNode(store);
    if (node) return [name, node];
    throw new TypeError(
      `Crosstore: inspect() was given "${name}", which is no Crosstore store. Wrap another library's store with fromExternal().`,
    );
  });
}
