import { visitor } from '#shared/proof/stores';

export default defineEventHandler((event) => {
  const query = getQuery(event);
  const text = 'visitor' in query ? visitor.get() : 'public';
  const headers = { 'cache-control': 's-maxage=600' };
  if ('response' in query) return new Response(text, { headers });
  setHeaders(event, headers);
  return text;
});
