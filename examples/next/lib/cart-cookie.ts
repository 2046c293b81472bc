import { cookies } from 'next/headers';
import { teas } from './teas';

export async function loadCart(): Promise<string[]> {
  const ids = (await cookies()).get('cart')?.value.split('.') ?? [];
  return ids.filter((id) => teas.some((tea) => tea.id === id));
}

export async function saveCart(ids: string[]): Promise<void> {
  (await cookies()).set('cart', ids.join('.'), { httpOnly: true, sameSite: 'lax' });
}
