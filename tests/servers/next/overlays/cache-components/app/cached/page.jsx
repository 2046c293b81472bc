import { Send } from '@/proof/send';
import { count, visitors } from '@/proof/stores';
import { Controls } from '@/proof/views';
import { readVisitor } from '@/proof/visit';
import { VisitPage } from '@/proof/visit-page';
import { Suspense } from 'react';

/** The argument keeps the build from filling the cache, so a visitor's request does. */
async function readCached(_key) {
  'use cache';
  visitors.update((names) => [...names, 'cache']);
  return visitors.get().join();
}

async function Dynamic() {
  const page = await VisitPage({ name: await readVisitor() });
  return (
    <>
      <p id="cached">{await readCached('at run time')}</p>
      {page}
    </>
  );
}

async function CachedPart() {
  'use cache';
  count.update((value) => value + 1);
  return (
    <Send>
      <Controls />
    </Send>
  );
}

export default function Page() {
  return (
    <>
      <CachedPart />
      <Suspense>
        <Dynamic />
      </Suspense>
    </>
  );
}
