import type { Order } from './order';

/** The name comes with the orders, so they agree also after another tab has switched account. */
export interface Account {
  name: string;
  orders: Order[];
}

export interface Api {
  account(): Promise<Account>;
  cancel(id: string): Promise<Order>;
}

export class SignedOut extends Error {}

const TIMEOUT_MS = 5000;

/** A client of the JSON routes. A browser needs no arguments: it has an origin, and its cookies. */
export function createApi(origin = '', headers: HeadersInit = {}): Api {
  async function call<T>(method: string, path: string): Promise<T> {
    const init = { method, headers, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await fetch(`${origin}/api/${path}`, init).catch((cause) => {
      throw new Error('The shop did not answer. Try again.', { cause });
    });
    if (response.ok) return response.json();
    const message = await response.text();
    throw response.status === 401 ? new SignedOut(message) : new Error(message);
  }
  return {
    account: () => call('GET', 'account'),
    cancel: (id) => call('POST', `orders/${id}/cancel`),
  };
}
