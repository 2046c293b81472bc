import { basket } from './basket';

/** Next.js 15 and 16 look for this under different names, so the tests put it in place. */
export default function proxy(request) {
  const name = request.cookies.get('visitor')?.value;
  basket.update((items) => (name ? [...items, name] : items));
  if (basket.get().length > 1) return new Response('Two visitors share a scope.', { status: 500 });
}
