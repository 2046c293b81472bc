import { computed } from '@crosstore/core';
import { salePrice } from '../../../common/money';
import type { Cart, DeliveryMethod, DeliveryOption, Line } from '../../../contract';
import { lines, method, offer } from './basket';
import { MAX_QUANTITY } from './schemas';

const FREE_DELIVERY_FROM = 12_000;

export const methods = {
  standard: { label: 'Standard', days: '3–5 days', price: 490 },
  express: { label: 'Express', days: '1–2 days', price: 1200 },
};

export const pricedCart = computed(priceCart, { name: 'pricedCart' });
export const deliveryOptions = computed(listDeliveryOptions, { name: 'deliveryOptions' });

function priceCart(): Cart {
  const percentOff = offer.get()?.percent ?? 0;
  const priced = lines.get().map((line) => ({
    ...line,
    total: salePrice(line.price, percentOff) * line.quantity,
  }));

  const sum = (amount: (line: Line) => number) =>
    priced.reduce((total, line) => total + amount(line), 0);
  const subtotal = sum((line) => line.price * line.quantity);
  const goods = sum((line) => line.total);
  const delivery = priced.length ? deliveryPrice(method.get(), subtotal) : 0;
  return {
    lines: priced,
    totals: {
      items: sum((line) => line.quantity),
      subtotal,
      savings: subtotal - goods,
      delivery,
      total: goods + delivery,
    },
    percentOff,
    limit: MAX_QUANTITY,
    freeDeliveryFrom: FREE_DELIVERY_FROM,
  };
}

function listDeliveryOptions(): DeliveryOption[] {
  return (['standard', 'express'] as const).map((each) => ({
    ...methods[each],
    method: each,
    price: deliveryPrice(each, pricedCart.get().totals.subtotal),
    isChosen: each === method.get(),
  }));
}

function deliveryPrice(by: DeliveryMethod, subtotal: number): number {
  return by === 'standard' && subtotal >= FREE_DELIVERY_FROM ? 0 : methods[by].price;
}
