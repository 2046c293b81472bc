import { readVisitor, visit } from '@/proof/visit';

export async function GET() {
  return new Response(`<p id="server">${await visit(await readVisitor())}</p>`);
}
