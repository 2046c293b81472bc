import { contract } from '@crosstore/core';

export interface Product {
  readonly id: string;
  readonly name: string;
  readonly price: number;
  readonly stock: number;
}

export interface Line {
  readonly id: string;
  readonly quantity: number;
}

export interface CatalogueActions {
  /** Takes one from the stock. Fails if there is none. */
  reserve(id: string): void;
  release(id: string, quantity: number): void;
}

/** Only the host knows where an owner is deployed, so only it passes `load`. */
type Load = () => Promise<unknown>;

export const defineCatalogue = (load?: Load) =>
  contract<readonly Product[], CatalogueActions>('shop/catalogue@1', {
    fallback: [],
    key: (product) => product.id,
    load,
  });

export const defineCart = (load?: Load) =>
  contract<readonly Line[], { add(id: string): void }>('shop/cart@1', {
    fallback: [],
    key: (line) => line.id,
    load,
  });

export const catalogue = defineCatalogue();
export const cart = defineCart();
export const toasts = contract<void, { show(text: string): void }>('shop/toasts@1');
