// Another company's page, on another origin. It reaches the cart through the shop's partner app.
import { autorun, createStore } from '@crosstore/core';
import { connectContract } from '@crosstore/core/remote';
import { frameTransport } from '@crosstore/core/sync';
import { formatPrice, salePrice } from '../../common/money';
import { fetchOrigins } from '../../common/origins';
import { partnerCart, type Line, type Product } from '../../contract';
import image from './guji.svg?inline';

const coffee: Product = { id: 'northside/guji', name: 'Ethiopia Guji', price: 1450, image };
const hasFailed = createStore(false);

const { shop } = await fetchOrigins();
connectContract(partnerCart, { transport: frameTransport(parent, { origin: shop }) });

const button = document.querySelector('button')!;
const status = document.querySelector('p')!;
const price = document.querySelector('strong')!;
document.querySelector('img')!.src = coffee.image;
document.querySelector('h1')!.textContent = `${coffee.name}, by Northside Roasters`;
button.ariaLabel = `Add ${coffee.name}`;

autorun(() => {
  const { lines, limit, percentOff } = partnerCart.get();
  const quantity = lines.find(({ id }) => id === coffee.id)?.quantity ?? 0;
  price.textContent = formatPrice(salePrice(coffee.price, percentOff));
  button.ariaDisabled = String(quantity >= limit);
  const text = hasFailed.get() ? 'The shop did not answer.' : pitch(quantity, lines.at(-1));
  // A screen reader repeats a status that is set again.
  if (status.textContent !== text) status.textContent = text;
});

// News of the cart shows that the shop answers again.
partnerCart.subscribe(() => hasFailed.set(false));

button.addEventListener('click', () => {
  hasFailed.set(false);
  partnerCart.actions.add(coffee).catch(() => hasFailed.set(true));
});

document.querySelector('main')!.hidden = false;
parent.postMessage('started', shop);

function pitch(quantity: number, latest: Line | undefined): string {
  if (quantity) return `${quantity} in cart. Roasted to order.`;
  return latest ? `Goes well with your ${latest.name}.` : 'Peach and jasmine, 250 g.';
}
