// The cart's owner. It has no panel, so it stays provided while the panels come and go.
import { combine, computed, provide } from '@crosstore/core';
import { cart, cartHistory, cartV1, delivery, discount, order } from '../../../contract';
import { add, applyCode, setQuantity } from './actions';
import { history, method, offer } from './basket';
import { place, placed } from './order';
import { deliveryOptions, pricedCart } from './prices';

const owner = 'model';

provide(cart, { owner, store: pricedCart, actions: { add, setQuantity } });

// The older version comes from the same store, until its last reader has moved on.
provide(cartV1, {
  owner,
  store: computed(() => {
    const { lines, limit } = pricedCart.get();
    return { quantities: Object.fromEntries(lines.map((line) => [line.id, line.quantity])), limit };
  }),
  actions: { add },
});

provide(cartHistory, {
  owner,
  store: combine({ canUndo: history.canUndo, canRedo: history.canRedo }),
  actions: { undo: history.undo, redo: history.redo },
});

provide(discount, {
  owner,
  store: offer,
  actions: { apply: applyCode, remove: () => offer.set(null) },
});

provide(delivery, { owner, store: deliveryOptions, actions: { choose: method.set } });

provide(order, { owner, store: placed, actions: { place, dismiss: () => placed.set(null) } });
