import { hydrateStores } from '@crosstore/core/hydrate';
import { sent } from './stores';

hydrateStores(sent, document.getElementById('stores')!.textContent);

// Each island hydrates when its code arrives, whatever the others have changed by then.
const islands = {
  overview: import('./islands/solid/browser'),
  filters: import('./islands/vue/browser'),
  orders: import('./islands/react/browser'),
  details: import('./islands/svelte/browser'),
};

for (const [id, loading] of Object.entries(islands)) {
  const container = document.getElementById(id)!;
  loading.then((island) => {
    island.start(container);
    container.dataset.started = '';
  });
}
