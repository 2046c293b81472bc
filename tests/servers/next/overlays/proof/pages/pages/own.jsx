import { load, send } from '@/proof/load';

export { Loaded as default } from '@/proof/loaded';

export async function getServerSideProps({ req }) {
  return { props: { seen: await load(req.cookies.visitor), ...send() } };
}
