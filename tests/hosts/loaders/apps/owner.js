import { collection, computed, createStore, provide } from '@crosstore/core';
import { persist, persistJson } from '@crosstore/core/persist';
import { frameTransport } from '@crosstore/core/sync';
import { bindUrl } from '@crosstore/core/url';
import { cartContract, probe, settings } from './contracts.js';

/** Provides both contracts until the page unloads. */
export function startOwner() {
  provideSettings();
  provideCart();
}

function provideCart() {
  const lines = collection([], { key: (line) => line.id });
  persist(lines, { key: 'cart' });
  const add = (id) => lines.put({ id, quantity: (lines.item(id).get()?.quantity ?? 0) + 1 });

  const watched = createStore(undefined, {
    start() {
      probe.cartHasSubscribers = true;
      return () => (probe.cartHasSubscribers = false);
    },
  });
  const store = computed(() => watched.get() ?? lines.get());
  provide(cartContract(), { owner: 'cart', store, actions: { add } });
}

/** One value from each of the other features that listen on `window`. */
function provideSettings() {
  const theme = createStore('light');
  persistJson(theme, { key: 'theme' });

  const page = createStore(1);
  bindUrl(page, 'page', { history: 'push' });

  const widget = createStore('silent');
  const frame = document.querySelector('iframe').contentWindow;
  frameTransport(frame, { origin: location.origin }).connect({
    name: 'widget',
    receive: widget.set,
    reconnected: () => widget.set('reconnected'),
  });

  provide(settings, {
    owner: 'cart',
    store: computed(() => `${theme.get()}, page ${page.get()}, ${widget.get()}`),
    actions: { setTheme: theme.set, setPage: page.set },
  });
}
