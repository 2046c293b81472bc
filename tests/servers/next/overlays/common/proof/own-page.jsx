import { Send } from './send';
import { basket } from './stores';
import { Article } from './views';
import { readVisitor } from './visit';

export async function OwnPage() {
  basket.set([await readVisitor()]);
  return (
    <Send>
      <Article />
    </Send>
  );
}
