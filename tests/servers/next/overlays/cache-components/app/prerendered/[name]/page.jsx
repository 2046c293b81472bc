import { Send } from '@/proof/send';
import { sharedVisitors, visitors } from '@/proof/stores';
import { Names } from '@/proof/views';

export const generateStaticParams = () => ['a', 'b', 'c'].map((name) => ({ name }));

/** Next.js renders it twice. It may not wait for a timer, or it would not be prerendered. */
export default async function Page({ params }) {
  const { name } = await params;
  for (const store of [visitors, sharedVisitors]) store.update((names) => [...names, name]);
  return (
    <Send>
      <Names />
    </Send>
  );
}
