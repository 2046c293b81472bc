import { addTea } from '@/lib/actions';
import { teas } from '@/lib/teas';

export default function TeasPage() {
  return (
    <>
      <h1>Teas</h1>
      <ul>
        {teas.map(({ id, name, price }) => (
          <li key={id}>
            <span>{name}</span>
            <span className="muted">€{price}</span>
            <form action={addTea.bind(null, id)}>
              <button aria-label={`Add ${name}`}>Add</button>
            </form>
          </li>
        ))}
      </ul>
    </>
  );
}
