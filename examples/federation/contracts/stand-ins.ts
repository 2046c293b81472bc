// Lets a remote run alone. Each of these gives way to the real owner.
import { collection, createStore, provide } from '@crosstore/core';
import { cart, catalogue, toasts, type Line } from './index';

const standIn = { owner: 'stand-in', standIn: true };

provide(catalogue, {
  ...standIn,
  store: createStore([{ id: 'sample', name: 'Sample', price: 1, stock: 99 }]),
  actions: { reserve() {}, release() {} },
});

const lines = collection<Line>([], { key: (line) => line.id });
const add = (id: string) => lines.put({ id, quantity: (lines.item(id).get()?.quantity ?? 0) + 1 });
provide(cart, { ...standIn, store: lines, actions: { add } });

provide(toasts, { ...standIn, actions: { show: (text) => console.info(text) } });
