import { visitors } from '@/proof/stores';
import { readVisitor, visit } from '@/proof/visit';
import { unstable_cache } from 'next/cache';

const readCached = unstable_cache(async () => {
  visitors.update((names) => [...names, 'cache']);
  return visitors.get().join();
});

export default async function Page() {
  await visit(await readVisitor());
  const cached = await readCached();
  return <p id="server">{`${cached} | ${visitors.get()}`}</p>;
}
