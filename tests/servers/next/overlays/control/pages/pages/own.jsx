import { visitors } from '@/proof/stores';

export { Names as default } from '@/proof/views';

export async function getServerSideProps({ req }) {
  visitors.set([req.cookies.visitor]);
  return { props: {} };
}
