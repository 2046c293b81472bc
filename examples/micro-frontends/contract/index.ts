// What the apps agree on: names, types and fallbacks. Each app bundles its own copy.
import { contract } from '@crosstore/core';
import type {
  Cart,
  CartActions,
  CartV1,
  DeliveryMethod,
  DeliveryOption,
  Details,
  Discount,
  DiscountActions,
  Order,
  OrderActions,
} from './types';

export type * from './types';

const emptyCart: Cart = {
  lines: [],
  totals: { items: 0, subtotal: 0, savings: 0, delivery: 0, total: 0 },
  percentOff: 0,
  limit: Infinity,
  freeDeliveryFrom: Infinity,
};

// Owned by apps/model.

export const cart = contract<Cart, CartActions>('shop/cart@2', { fallback: emptyCart });

/** The older version, which the catalogue still uses. */
export const cartV1 = contract<CartV1, Pick<CartActions, 'add'>>('shop/cart@1', {
  fallback: { quantities: {}, limit: Infinity },
});

export const cartHistory = contract<
  { canUndo: boolean; canRedo: boolean },
  { undo(): void; redo(): void }
>('shop/cart-history@1', { fallback: { canUndo: false, canRedo: false } });

/** False while the browser's storage fails, as when it is full. */
export const cartSaved = contract<boolean>('shop/cart-saved@1', { fallback: true });

export const discount = contract<Discount | null, DiscountActions>('shop/discount@1', {
  fallback: null,
});

export const delivery = contract<
  readonly DeliveryOption[],
  { choose(method: DeliveryMethod): void }
>('shop/delivery@1', { fallback: [] });

/** The order just placed, until it is dismissed or this tab adds a product. */
export const order = contract<Order | null, OrderActions>('shop/order@1', { fallback: null });

// Owned by apps/checkout.

export const customer = contract<Details>('shop/customer@1', {
  fallback: { name: '', email: '', address: { street: '', postcode: '', city: '' } },
});

// Owned by apps/partner.

/** What another company's widget gets of the cart. */
export const partnerCart = contract<Cart, Pick<CartActions, 'add'>>('shop/partner-cart@1', {
  fallback: emptyCart,
});
