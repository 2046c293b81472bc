// An ordinary Zustand store.
import type { CatalogueActions, Product } from '@shop/contracts';
import { create } from 'zustand';

export const useCatalogue = create<{ products: Product[] } & CatalogueActions>((set, get) => {
  const addStock = (id: string, count: number): void =>
    set({
      products: get().products.map((product) =>
        product.id === id ? { ...product, stock: product.stock + count } : product,
      ),
    });

  return {
    products: [
      { id: 'tea', name: 'Green tea', price: 6, stock: 5 },
      { id: 'jam', name: 'Plum jam', price: 4, stock: 3 },
      { id: 'pot', name: 'Teapot', price: 28, stock: 1 },
    ],
    reserve(id) {
      const product = get().products.find((product) => product.id === id);
      if (!product?.stock) throw new Error(`${product?.name ?? id} is sold out.`);
      addStock(id, -1);
    },
    release: addStock,
  };
});
