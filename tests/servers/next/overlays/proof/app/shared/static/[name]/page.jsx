import { Send } from '@/proof/send';
import { article } from '@/proof/stores';
import { Article } from '@/proof/views';

export const revalidate = 3600;
export const generateStaticParams = () => [{ name: 'a' }, { name: 'b' }];

export default async function Page({ params }) {
  article.set((await params).name);
  return (
    <Send>
      <Article />
    </Send>
  );
}
