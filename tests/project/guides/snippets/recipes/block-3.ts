import { createEvent, shared } from '@crosstore/core';

export const orderPlaced = shared('shop/order-placed@1', () => createEvent<{ id: string }>());

// The checkout calls this.
export const announceOrder = (id: string): void => orderPlaced.emit({ id });

// The header calls this, and calls what it returns when it unmounts.
export const showOrders = (toast: (message: string) => void): (() => void) =>
  orderPlaced.on(({ id }) => toast(`Order ${id} is on its way`));
