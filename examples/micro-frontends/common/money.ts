const euros = new Intl.NumberFormat('en-IE', { style: 'currency', currency: 'EUR' });

export function formatPrice(cents: number): string {
  return euros.format(cents / 100);
}

export function salePrice(cents: number, percentOff: number): number {
  return Math.round(cents * (1 - percentOff / 100));
}
