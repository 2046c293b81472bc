import { provide } from '@crosstore/core';
import { withoutScope } from '@crosstore/core/server';
import { cookies } from 'next/headers';
import { account, orders, pause, sharedVisitors, visitors } from './stores';

// Only the server has an owner. A bundler may give each route its own copy of this module.
withoutScope(() => provide(account, { owner: 'server', store: sharedVisitors }));

export const readVisitor = async () => (await cookies()).get('visitor')?.value;

/** Writes, waits while other requests do the same, and returns all that the stores then hold. */
export async function visit(name) {
  for (const store of [visitors, sharedVisitors]) store.update((names) => [...names, name]);
  await pause();
  const loaded = await orders.settled();
  return [visitors.get(), sharedVisitors.get(), account.get(), loaded].join(' | ');
}
