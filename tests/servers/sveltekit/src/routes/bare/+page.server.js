import { user } from './user.js';

export async function load({ cookies }) {
  const name = cookies.get('visitor');
  if (name) user.set(name);
  await new Promise((resolve) => setTimeout(resolve, 5));
}
