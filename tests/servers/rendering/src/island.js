import { hydrateStores } from '@crosstore/core/hydrate';
import { page } from './page-stores.js';
import { show } from './stores.js';

/** One app of the page: `start` hydrates it, and `texts` gathers all that it renders. */
export function island(id, hydrate) {
  const texts = [];
  const record = (value) => (texts.push(show(value)), texts.at(-1));

  function start({ withPayload = true } = {}) {
    if (withPayload) hydrateStores(page.sent, document.getElementById('stores').textContent);
    const container = document.getElementById(id);
    const awaited = container.hasAttribute('data-suspends') ? page.sent.orders : undefined;
    hydrate(container, { stores: page.shown, show: record, awaited });
  }
  return { start, texts };
}
