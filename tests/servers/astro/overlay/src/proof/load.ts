import { orders, pause, visitor } from './stores';

export async function load(cookies) {
  visitor.set(cookies.get('visitor')?.value ?? 'nobody');
  await pause();
  await orders.settled();
}
