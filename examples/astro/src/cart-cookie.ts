import type { AstroCookies } from 'astro';
import { cart } from './stores';
import { teas } from './teas';

export function loadCart(cookies: AstroCookies): void {
  const ids = cookies.get('cart')?.value.split('.') ?? [];
  cart.set(ids.filter((id) => teas.some((tea) => tea.id === id)));
}

export function saveCart(cookies: AstroCookies): void {
  cookies.set('cart', cart.get().join('.'), { path: '/', httpOnly: true, sameSite: 'lax' });
}
