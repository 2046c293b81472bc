// Another company's page. `shared` cannot reach across origins, so it has a cart of its own, synced.
import { autorun } from '@crosstore/core';
import { createCart, syncCartWith } from '../../contract/cart';
import { formatPrice } from '../../contract/money';
import { fetchOrigins } from '../../contract/origins';
import type { Line, Product } from '../../contract/types';
import image from './guji.svg?inline';

const coffee: Product = { id: 'northside/guji', name: 'Ethiopia Guji', price: 1450, image };

const cart = createCart();
const ownLine = cart.item(coffee.id);
const { shop } = await fetchOrigins();
await syncCartWith(cart, window.parent, shop).ready;

const button = document.querySelector('button')!;
const status = document.querySelector('p')!;
document.querySelector('img')!.src = coffee.image;
document.querySelector('h1')!.textContent = `${coffee.name}, by Northside Roasters`;
document.querySelector('strong')!.textContent = formatPrice(coffee.price);
document.querySelector('main')!.hidden = false;

autorun(() => {
  const action = ownLine.get() ? 'Remove' : 'Add';
  button.textContent = action;
  button.ariaLabel = `${action} ${coffee.name}`;
  const text = pitch(ownLine.get(), cart.get().at(-1));
  // A screen reader repeats a status that is set again.
  if (status.textContent !== text) status.textContent = text;
});

button.addEventListener('click', () =>
  ownLine.update((line) => (line ? undefined : { ...coffee, quantity: 1 })),
);

function pitch(own: Line | undefined, latest: Line | undefined): string {
  if (own) return `${own.quantity} in cart. Roasted to order.`;
  return latest ? `Goes well with your ${latest.name}.` : 'Peach and jasmine, 250 g.';
}
