import { createStore, listen } from '@crosstore/core';

export const stock = createStore(20);

export function onLowStock(warn: (left: number) => void): () => void {
  return listen(stock, (left) => warn(left), { when: (left, before) => left < 5 && before >= 5 });
}
