import { load } from '@/proof/load';
import { basket } from '@/proof/stores';

export default async function handler(request, response) {
  basket.set([request.cookies.visitor]);
  const seen = await load(request.cookies.visitor);
  if (request.query.revalidate) await response.revalidate(request.query.revalidate);
  response.send(`<p id="server">${seen}</p>`);
}
