export type Status = 'packing' | 'shipped' | 'delivered' | 'cancelled';

export interface Line {
  name: string;
  colour: string;
  quantity: number;
  cents: number;
}

export interface Order {
  id: string;
  /** An ISO date. */
  placed: string;
  status: Status;
  lines: Line[];
}

export const statusNames: Record<Status, string> = {
  packing: 'Being packed',
  shipped: 'On its way',
  delivered: 'Delivered',
  cancelled: 'Cancelled',
};

export const isOpen = ({ status }: Order): boolean => status === 'packing' || status === 'shipped';

export const totalOf = ({ lines }: Order): number =>
  lines.reduce((sum, line) => sum + line.quantity * line.cents, 0);

// The locale and the time zone are fixed, so that the server and the browser write the same text.
const money = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });
const day = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeZone: 'UTC' });

export const formatMoney = (cents: number): string => money.format(cents / 100);
export const formatDate = (date: string): string => day.format(new Date(date));
