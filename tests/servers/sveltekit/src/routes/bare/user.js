import { createStore } from '@crosstore/core';

// SvelteKit imports a route's modules during the first request for it.
export const user = createStore('nobody', { name: 'user' });
