import { sent, visitor } from '$lib/stores.js';
import { hydrateStores } from '@crosstore/core/hydrate';

export function init() {
  // Stands for another app that gets to the store first.
  if (location.search === '?early') visitor.set('Grace');
  hydrateStores(sent, document.getElementById('stores').textContent);
}
