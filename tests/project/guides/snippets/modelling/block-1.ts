import { combine, createStore, lens } from '@crosstore/core';

const cents = createStore(250);
const quantity = createStore(1);
const euros = lens(cents, { get: (value) => value / 100, set: (view) => Math.round(view * 100) });

combine({ euros, quantity }).set({ euros: 4.5, quantity: 2 });
console.log(cents.get(), quantity.get()); // 450 2
