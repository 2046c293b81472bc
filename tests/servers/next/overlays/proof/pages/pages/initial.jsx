import { load } from '@/proof/load';
import { Loaded } from '@/proof/loaded';

export default function Page(props) {
  return <Loaded {...props} />;
}

Page.getInitialProps = async ({ req }) => ({ seen: await load(req.headers.cookie.split('=')[1]) });
