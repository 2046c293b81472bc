import { cart } from '#shared/stores';
import { teas } from '#shared/teas';
import type { H3Event } from 'h3';

export function loadCart(event: H3Event): void {
  const ids = getCookie(event, 'cart')?.split('.') ?? [];
  cart.set(ids.filter((id) => teas.some((tea) => tea.id === id)));
}

export function saveCart(event: H3Event): void {
  setCookie(event, 'cart', cart.get().join('.'), { httpOnly: true, sameSite: 'lax' });
}
