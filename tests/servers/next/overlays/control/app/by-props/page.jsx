import { Receive } from '@/proof/receive';
import { Names } from '@/proof/views';
import { readVisitor } from '@/proof/visit';
import { pause } from '@/proof/stores';
import { createStore } from '@crosstore/core';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import { Suspense } from 'react';

async function Slow() {
  await pause();
  return <Names />;
}

/** The server component writes no store. Only `hydrateStores` does, in a client component. */
export default async function Page() {
  const name = await readVisitor();
  const text = withScope(() => dehydrateStores({ visitors: createStore([name]) }));
  return (
    <Receive text={text}>
      <Suspense>
        <Slow />
      </Suspense>
    </Receive>
  );
}
