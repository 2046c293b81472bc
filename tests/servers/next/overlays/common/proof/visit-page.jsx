import { Send } from './send';
import { Visitor } from './views';
import { readVisitor, visit } from './visit';

export async function VisitPage({ name }) {
  const seen = await visit(name ?? (await readVisitor()));
  return (
    <Send>
      <p id="server">{seen}</p>
      <Visitor />
    </Send>
  );
}
