/** Every price in the shop is a whole number of cents. */
export interface Product {
  id: string;
  name: string;
  price: number;
  /** A `data:image/` URL. */
  image: string;
}

export interface Line extends Product {
  quantity: number;
  /** For the whole quantity, after the discount. */
  total: number;
}

export interface Totals {
  items: number;
  subtotal: number;
  savings: number;
  delivery: number;
  total: number;
}

export interface Cart {
  lines: readonly Line[];
  totals: Totals;
  percentOff: number;
  /** The largest quantity of one product. */
  limit: number;
  /** The subtotal from which standard delivery is free. */
  freeDeliveryFrom: number;
}

export interface CartActions {
  add(product: Product): void;
  /** By one. A caller gives no quantity, since another tab may have changed the one that it shows. */
  increase(id: string): void;
  /** By one. The last one takes the line with it. */
  decrease(id: string): void;
  remove(id: string): void;
}

export interface CartV1 {
  /** By product id. */
  quantities: Readonly<Record<string, number>>;
  limit: number;
}

export interface Discount {
  code: string;
  percent: number;
}

export interface DiscountActions {
  /** Answers whether the code is known. */
  apply(code: string): boolean;
  remove(): void;
}

export type DeliveryMethod = 'standard' | 'express';

export interface DeliveryOption {
  method: DeliveryMethod;
  label: string;
  days: string;
  price: number;
  isChosen: boolean;
}

export interface Details {
  name: string;
  email: string;
  address: { street: string; postcode: string; city: string };
}

export interface Order {
  number: string;
  details: Details;
  days: string;
  totals: Totals;
}

export interface OrderActions {
  /** Answers whether there was anything to order. */
  place(details: Details): boolean;
  dismiss(): void;
}
