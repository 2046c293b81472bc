import type { Order } from './order';

export interface Api {
  orders(signal: AbortSignal): Promise<Order[]>;
  cancel(id: string): Promise<Order>;
}

/** A client of the JSON routes. A browser needs no arguments: it has an origin, and its cookies. */
export function createApi(origin = '', headers: HeadersInit = {}): Api {
  async function call<T>(path: string, init: RequestInit): Promise<T> {
    const response = await fetch(`${origin}/api/${path}`, { ...init, headers });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }
  return {
    orders: (signal) => call('orders', { signal }),
    cancel: (id) => call(`orders/${id}/cancel`, { method: 'POST' }),
  };
}
