import { Parts } from '@/proof/parts';
import { Send } from '@/proof/send';
import { form, notes } from '@/proof/stores';
import { field } from '@crosstore/core';
import { cookies } from 'next/headers';

async function write() {
  'use server';
  field(form, 'name').set('Ada');
  notes.put({ id: 'server' });
  (await cookies()).set('written', 'parts');
}

export default async function Page() {
  await cookies();
  return (
    <Send>
      <Parts />
      <form action={write}>
        <button>Write parts</button>
      </form>
    </Send>
  );
}
