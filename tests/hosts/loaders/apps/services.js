import {
  autorun,
  contract,
  createStore,
  intercept,
  listen,
  onStoreError,
  provide,
  undoable,
} from '@crosstore/core';
import { persist, persistJson } from '@crosstore/core/persist';
import { serveContract } from '@crosstore/core/remote';
import { broadcastTransport, frameTransport, sync } from '@crosstore/core/sync';
import { bindUrl } from '@crosstore/core/url';
import { count, probe } from './contracts.js';

/** Starts what an app may start when it mounts. Only the signal ends any of it. */
export function startServices(app, cart) {
  const controller = new AbortController();
  const { signal } = controller;
  const [draft, layout, filter] = [createStore(''), createStore('grid'), createStore('all')];
  // An adapter or a feature holds a store by its `subscribe`'s node, and not by its handle.
  for (const store of [draft, layout, filter]) {
    probe.storesOfMounts.push(new WeakRef(store.subscribe.crosstore));
  }

  persist(draft, { key: `${app}/draft`, signal });
  sync(draft, { name: `${app}/draft`, transport: broadcastTransport(), signal });
  undoable(draft, { signal });
  persistJson(layout, { key: `${app}/layout`, signal });
  bindUrl(filter, `${app}-filter`, { signal });
  provide(contract(`${app}/draft@1`, { fallback: '' }), { owner: app, store: draft, signal });

  const frame = document.querySelector('iframe').contentWindow;
  serveContract(cart, { transport: frameTransport(frame, { origin: location.origin }), signal });

  autorun(() => void cart.get(), { signal });
  listen(count, () => probe.calls.push(`${app} listener`), { signal });
  intercept(
    count,
    ({ value }, next) => {
      probe.calls.push(`${app} interceptor`);
      next(value);
    },
    { signal },
  );
  onStoreError((error) => console.error(error), { signal });
  return () => controller.abort();
}
