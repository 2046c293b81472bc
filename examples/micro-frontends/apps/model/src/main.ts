// The cart's owner. It has no panel, so it stays provided while the panels come and go.
import { combine, computed, provide } from '@crosstore/core';
import { cart, cartHistory, cartSaved, cartV1, delivery, discount, order } from '../../../contract';
import {
  add,
  applyCode,
  choose,
  decrease,
  increase,
  redo,
  remove,
  removeCode,
  undo,
} from './actions';
import { history, offer, saved } from './basket';
import { place, placed } from './order';
import { deliveryOptions, pricedCart } from './prices';
import { undoOnShortcut } from './shortcuts';

const owner = 'model';

provide(cart, { owner, store: pricedCart, actions: { add, increase, decrease, remove } });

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
  actions: { undo, redo },
});
document.addEventListener('keydown', undoOnShortcut);

provide(cartSaved, { owner, store: computed(() => saved.status.get() !== 'error') });

provide(discount, { owner, store: offer, actions: { apply: applyCode, remove: removeCode } });

provide(delivery, { owner, store: deliveryOptions, actions: { choose } });

provide(order, { owner, store: placed, actions: { place, dismiss: () => placed.set(null) } });
