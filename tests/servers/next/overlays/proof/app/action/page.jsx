import { Send } from '@/proof/send';
import { Visitor } from '@/proof/views';
import { readVisitor, visit } from '@/proof/visit';

async function act() {
  'use server';
  await visit(await readVisitor());
}

/** It writes nothing, so what it shows is what the action wrote. */
export default async function Page() {
  await readVisitor();
  return (
    <Send>
      <form action={act} />
      <Visitor />
    </Send>
  );
}
