/** What each app exports: it renders into `target`, and returns the function that removes it. */
export type Mount = (target: HTMLElement) => () => void;

/** Every price in the shop is a whole number of cents. */
export interface Product {
  id: string;
  name: string;
  price: number;
  image: string;
}

export interface Line extends Product {
  quantity: number;
}

export interface Details {
  name: string;
  email: string;
  address: { street: string; postcode: string; city: string };
  delivery: 'standard' | 'express';
}

export interface Discount {
  code: string;
  percent: number;
}

export interface Totals {
  items: number;
  subtotal: number;
  savings: number;
  delivery: number;
  total: number;
}

export interface Order {
  number: string;
  details: Details;
  totals: Totals;
}
