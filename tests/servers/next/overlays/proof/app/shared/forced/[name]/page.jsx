import { Send } from '@/proof/send';
import { article, basket } from '@/proof/stores';
import { Article } from '@/proof/views';
import { readVisitor } from '@/proof/visit';

export const dynamic = 'force-static';

/** It loads the basket as a root layout would, and finds no cookies. */
export default async function Page({ params }) {
  const visitor = await readVisitor();
  basket.set(visitor ? [visitor] : []);
  article.set((await params).name);
  return (
    <Send>
      <Article />
    </Send>
  );
}
