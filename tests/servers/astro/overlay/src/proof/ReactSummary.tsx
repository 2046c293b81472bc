import { useStore } from '@crosstore/react';
import { badge, orders, theme, visitor } from './stores';

export function ReactSummary() {
  const parts = [useStore(visitor), useStore(orders).value, useStore(badge), useStore(theme)];
  return <p id="react">{parts.join(' | ')}</p>;
}
