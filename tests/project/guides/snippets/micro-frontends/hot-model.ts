// hot-model.ts
/// <reference types="vite/client" />
import { createStore, intercept, listen, provide, shared } from '@crosstore/core';
import { cart, type Line } from './contracts';

const lines = shared('cart/lines', () => createStore<readonly Line[]>([]));
const controller = new AbortController();
const { signal } = controller;

listen(lines, (all) => console.log(`${all.length} lines`), { signal });
intercept(lines, ({ value }, next) => next(value.slice(0, 50)), { signal });

provide(cart, {
  owner: 'cart',
  store: lines,
  actions: { add: (id) => lines.update((all) => [...all, { id, quantity: 1 }]) },
});

import.meta.hot?.accept();
import.meta.hot?.dispose(() => controller.abort());
