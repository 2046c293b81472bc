import { collection, createStore, onStoreError, resource } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { persist } from '@crosstore/core/persist';
import { dehydrateStores, withScope } from '@crosstore/core/server';

onStoreError((error) => console.error(error.message));

const visitor = createStore(null, { name: 'visitor' });
const visits = collection([], { key: (visit) => visit.name });
const orders = resource(visitor.get, async (name) => {
  await new Promise((resolve) => setTimeout(resolve, 5));
  return `orders of ${name}`;
});
// Deno has a localStorage, which all visitors would share.
persist(visitor, { key: 'visitor' });

async function render(request) {
  const name = request.headers.get('cookie').replace('visitor=', '');
  visitor.set(name);
  visits.put({ name, at: new Date(0) });
  await orders.settled();
  const text = dehydrateStores({ visitor, visits, orders }, { changedOnly: true });

  return withScope(() => {
    hydrateStores({ visitor, visits, orders }, text, { replace: true });
    const dates = visits.get().map(({ name, at }) => `${name} at ${at.getTime()}`);
    return new Response(`<p id="seen">${visitor.get()}, ${dates}, ${orders.get().value}</p>`);
  });
}

export async function handle(request) {
  if (!request.url.endsWith('/unscoped')) return withScope(() => render(request));
  return render(request).catch((error) => new Response(error.message, { status: 500 }));
}
