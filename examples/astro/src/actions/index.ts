import { z } from 'astro/zod';
import { defineAction } from 'astro:actions';
import { saveCart } from '../cart-cookie';
import { cart } from '../stores';

const input = z.object({ id: z.string() });

export const server = {
  // After a form's action Astro renders the page, which carries the new cart.
  addTea: defineAction({
    accept: 'form',
    input,
    handler({ id }, { cookies }) {
      cart.update((ids) => [...ids, id]);
      saveCart(cookies);
    },
  }),

  // A call from a script renders no page, so this returns the cart.
  removeTea: defineAction({
    input,
    handler({ id }, { cookies }) {
      cart.update((ids) => ids.filter((other) => other !== id));
      saveCart(cookies);
      return cart.get();
    },
  }),
};
