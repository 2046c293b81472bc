import { basket } from '@/proof/basket';

export const config = { runtime: 'edge' };

export default async function handler(request) {
  basket.update((items) => [...items, request.cookies.get('visitor').value]);
  await new Promise((resolve) => setTimeout(resolve, 5));
  return new Response(`<p id="server">${basket.get()}</p>`);
}
