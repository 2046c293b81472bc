import { send } from '@/proof/load';
import { article } from '@/proof/stores';

export { Article as default } from '@/proof/views';

export async function getServerSideProps({ res, query }) {
  res.setHeader('Cache-Control', 'public, s-maxage=60');
  article.set('public');
  return { props: query.silent ? {} : send() };
}
