import { CartForm } from '@/components/cart-form';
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
            <CartForm change="add" id={id} name={name}>
              <button aria-label={`Add ${name}`}>Add</button>
            </CartForm>
          </li>
        ))}
      </ul>
    </>
  );
}
