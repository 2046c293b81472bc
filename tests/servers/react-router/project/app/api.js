import { orders, visitor } from './stores';

export async function loader() {
  const loaded = await orders.settled();
  return new Response(`<p id="visitor">${visitor.get()}: ${loaded}</p>`);
}
