import { hydrateStores } from '@crosstore/core/hydrate';
import { dehydrateStores } from '@crosstore/core/server';
import { useStore } from '@crosstore/react';
import { useEffect, useState } from 'react';
import { Link } from 'react-router';
import { count, orders, stores, visitor } from './stores';

export async function loader({ params }) {
  count.set(Number(params.value));
  await orders.settled();
  return dehydrateStores(stores, { changedOnly: true });
}

export async function clientLoader({ serverLoader }) {
  hydrateStores(stores, await serverLoader(), { replace: true });
}

export default function Count() {
  const [isHydrated, setHydrated] = useState(false);
  useEffect(() => setHydrated(true), []);
  return (
    <>
      <p id="visitor">{`${useStore(visitor)}: ${useStore(orders).value}`}</p>
      <button disabled={!isHydrated} onClick={() => count.update((value) => value + 1)}>
        {useStore(count)}
      </button>
      <Link to="/count/5">Go to 5</Link>
    </>
  );
}
