import { Bound } from '@/proof/url';
import { cookies } from 'next/headers';

async function setCookie() {
  'use server';
  (await cookies()).set('seen', 'yes');
}

export default async function Page({ searchParams }) {
  const { page = 1 } = await searchParams;
  return (
    <>
      <h1>{`Page ${page}`}</h1>
      <Bound />
      <form action={setCookie}>
        <button>Set a cookie</button>
      </form>
    </>
  );
}
