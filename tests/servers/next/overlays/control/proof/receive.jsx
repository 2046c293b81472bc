'use client';

import { hydrateStores } from '@crosstore/core/hydrate';
import { stores } from './stores';

export function Receive({ text, children }) {
  hydrateStores(stores, text);
  return children;
}
