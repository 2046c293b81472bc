import { batch, createStore } from '@crosstore/core';
import { persistJson } from '@crosstore/core/persist';
import { bindUrl } from '@crosstore/core/url';

export const theme = createStore('light');
export const query = createStore('');
export const page = createStore(1);
export const errors = [];
export { batch };

persistJson(theme, { key: 'theme', onError: (error) => errors.push(error.message) });
bindUrl(query, 'q');
bindUrl(page, 'page', { history: 'push' });
