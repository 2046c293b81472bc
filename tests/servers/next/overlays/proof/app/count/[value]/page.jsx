import { Reveal } from '@/proof/reveal';
import { Send } from '@/proof/send';
import { count } from '@/proof/stores';
import { Controls } from '@/proof/views';
import { cookies } from 'next/headers';
import { connection } from 'next/server';

async function write(value) {
  'use server';
  count.set(value);
  // This has the page rendered again. Next.js 15 has no `refresh`.
  (await cookies()).set('written', String(value));
}

export default async function Page({ params }) {
  await connection();
  const { value } = await params;
  if (value !== 'none') count.set(Number(value));
  return (
    <Send>
      <h1>{value}</h1>
      <Controls />
      {[7, 0].map((next) => (
        <form key={next} action={write.bind(null, next)}>
          <button>{`Write ${next}`}</button>
        </form>
      ))}
      <Reveal>
        <Send>Revealed</Send>
      </Reveal>
    </Send>
  );
}
