import { visitor } from '../../../proof/stores';

export function GET({ url }) {
  const text = url.searchParams.has('visitor') ? visitor.get() : 'public';
  return new Response(text, { headers: { 'cache-control': 'public, s-maxage=600' } });
}
