// Sample data, in memory: a restart brings it back.

import type { Line, Order, Status } from '../order';

const tea =
  (name: string, colour: string, cents: number) =>
  (quantity: number): Line => ({ name, colour, cents, quantity });

const sencha = tea('Spring Sencha', '#6a9f58', 1450);
const earlGrey = tea('Earl Grey', '#55699e', 1100);
const oolong = tea('Roasted Oolong', '#b7793a', 1875);
const rooibos = tea('Vanilla Rooibos', '#bb523d', 950);
const jasmine = tea('Jasmine Pearls', '#c9a83f', 2200);
const assam = tea('Breakfast Assam', '#6f4a3a', 1025);

function order(id: string, placed: string, status: Status, ...lines: Line[]): Order {
  return { id, placed, status, lines };
}

const ordersByVisitor = new Map([
  [
    'Ada',
    [
      order('FL-2841', '2026-11-18', 'packing', sencha(2), oolong(1), rooibos(1)),
      order('FL-2790', '2026-11-12', 'shipped', jasmine(1), sencha(1)),
      order('FL-2512', '2026-10-03', 'delivered', earlGrey(3)),
      order('FL-2307', '2026-08-21', 'cancelled', rooibos(2)),
      order('FL-2144', '2026-07-09', 'delivered', oolong(2), earlGrey(1)),
    ],
  ],
  [
    'Grace',
    [
      order('FL-2838', '2026-11-17', 'packing', assam(4)),
      order('FL-1976', '2026-05-28', 'delivered', rooibos(1), assam(2)),
    ],
  ],
]);

export const ordersOf = (visitor: string): Order[] => ordersByVisitor.get(visitor) ?? [];
