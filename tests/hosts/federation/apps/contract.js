import { createStore, shared } from '@crosstore/core';

export const count = shared('count', () => createStore(0));

// Tells the test how many copies of core the page has loaded.
(globalThis.copiesOfCore ??= new Set()).add(createStore);
