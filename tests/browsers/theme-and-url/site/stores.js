import { batch, createStore } from '@crosstore/core';
import { persistJson } from '@crosstore/core/persist';
import { bindUrl } from '@crosstore/core/url';

export const theme = createStore('light');
export const query = createStore('');
export const page = createStore(1);
export const sort = createStore('name');
export const errors = [];
/** The routers' pages block every navigation while `isBlocking`, and note what their loaders see. */
export const routing = { isBlocking: false, blocked: 0, loads: [] };
export { batch };

persistJson(theme, { key: 'theme', onError: (error) => errors.push(error.message) });

export function shouldBlock() {
  if (routing.isBlocking) routing.blocked++;
  return routing.isBlocking;
}

/** A router that has started before this call hears of Back first, which is the harder order. */
export function bindAll(navigate) {
  bindUrl(query, 'q');
  bindUrl(page, 'page', { history: 'push' });
  bindUrl(sort, 'sort', { history: 'push', navigate });
}
