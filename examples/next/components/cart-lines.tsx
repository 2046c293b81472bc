'use client';

import { removeTea } from '@/lib/actions';
import { cart, lines, total } from '@/lib/stores';
import { useStore } from '@crosstore/react';

/** The page shows the change at once, and the server's cart follows. */
function remove(id: string): Promise<void> {
  cart.update((ids) => ids.filter((other) => other !== id));
  return removeTea(id);
}

export function CartLines() {
  const shown = useStore(lines);
  const sum = useStore(total);
  if (!shown.length) return <p className="muted">Your cart is empty.</p>;

  return (
    <>
      <ul>
        {shown.map(({ id, name, price, quantity }) => (
          <li key={id}>
            <span>{name}</span>
            <span className="muted">{`${quantity} × €${price}`}</span>
            <button className="quiet" aria-label={`Remove ${name}`} onClick={() => remove(id)}>
              Remove
            </button>
          </li>
        ))}
      </ul>
      <p className="total">
        <span>Total</span>
        <strong>{`€${sum}`}</strong>
      </p>
    </>
  );
}
