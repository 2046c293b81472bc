import { load } from '../../proof/load';
import { visitor } from '../../proof/stores';

export async function GET({ cookies }) {
  await load(cookies);
  return new Response(visitor.get());
}
