import { load, send } from '@/proof/load';
import { article } from '@/proof/stores';

export { Loaded as default } from '@/proof/loaded';

export const getStaticPaths = () => ({
  paths: ['a', 'b', 'c'].map((name) => ({ params: { name } })),
  fallback: 'blocking',
});

export async function getStaticProps({ params }) {
  article.set(params.name);
  return { props: { seen: await load(params.name), ...send() }, revalidate: 3600 };
}
