import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { createApi } from '../api';
import { ordersOf } from './database';
import { renderPage } from './page';
import { chosenVisitor, cookieFor, visitorOf } from './session';

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body?: string;
}

export const clientFolder = new URL('../client/', import.meta.url);
const template = readFileSync(new URL('index.html', clientFolder), 'utf8');

/** Answers all but the static files. `origin` is this server's own address. */
export async function route(request: IncomingMessage, origin: string): Promise<Reply | undefined> {
  const target = `${request.method} ${request.url?.split('?')[0]}`;
  const visitor = visitorOf(request);

  if (target === 'POST /session') {
    const cookie = `${cookieFor(await chosenVisitor(request))}; Path=/; HttpOnly; SameSite=Lax`;
    return { status: 303, headers: { location: '/', 'set-cookie': cookie } };
  }
  if (/^GET \/(index|index\.html)?$/.test(target)) {
    if (!visitor) return { status: 303, headers: { location: '/sign-in' } };
    const client = createApi(origin, { cookie: cookieFor(visitor) });
    return reply(200, await renderPage(template, client), 'text/html');
  }
  if (target.includes(' /api/')) {
    return visitor ? routeApi(target, visitor) : reply(401, 'Sign in first.');
  }
}

function routeApi(target: string, visitor: string): Reply {
  if (target === 'GET /api/account') return json({ name: visitor, orders: ordersOf(visitor) });

  const order = ordersOf(visitor).find(({ id }) => target === `POST /api/orders/${id}/cancel`);
  if (!order) return reply(404, 'You have no such order.');
  if (order.status !== 'packing') return reply(409, 'This order can no longer be cancelled.');
  order.status = 'cancelled';
  return json(order);
}

const json = (value: unknown): Reply => reply(200, JSON.stringify(value), 'application/json');

export function reply(status: number, body: string, type = 'text/plain'): Reply {
  const headers = { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' };
  return { status, headers, body };
}
