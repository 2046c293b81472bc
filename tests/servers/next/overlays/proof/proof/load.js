import { dehydrateStores } from '@crosstore/core/server';
import { orders, pause, sharedVisitors, stores, visitors } from './stores';

/** `visit` for the Pages Router, whose bundle may not import `next/headers`. */
export async function load(name) {
  for (const store of [visitors, sharedVisitors]) store.update((names) => [...names, name]);
  await pause();
  await orders.settled();
  return [visitors.get(), sharedVisitors.get()].join(' | ');
}

const { account: _account, ...sent } = stores;

export const send = () => ({ crosstore: dehydrateStores(sent, { changedOnly: true }) });
