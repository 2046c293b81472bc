import { Reveal } from '@/proof/reveal';
import { Send } from '@/proof/send';
import { count } from '@/proof/stores';
import { Controls } from '@/proof/views';
import { refresh } from 'next/cache';
import { connection } from 'next/server';

async function write(value) {
  'use server';
  count.set(value);
  refresh();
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
