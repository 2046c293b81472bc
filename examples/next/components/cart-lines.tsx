'use client';

import { removeTea } from '@/lib/actions';
import { lines, total } from '@/lib/stores';
import { useStore } from '@crosstore/react';
import type { MouseEvent } from 'react';

function beforeRemove(event: MouseEvent) {
  // By the second click of a double click, the next line may be under the pointer.
  if (event.detail > 1) event.preventDefault();
  // The button is about to go, and the focus would go with it.
  event.currentTarget.closest('section')?.focus();
}

export function CartLines() {
  const shown = useStore(lines);
  const sum = useStore(total);

  return (
    <section tabIndex={-1} aria-label="Cart">
      <ul>
        {shown.map(({ id, name, price, quantity }) => (
          <li key={id}>
            <span>{name}</span>
            <span className="muted">{`${quantity} × €${price}`}</span>
            <form action={removeTea.bind(null, id)}>
              <button className="quiet" aria-label={`Remove ${name}`} onClick={beforeRemove}>
                Remove
              </button>
            </form>
          </li>
        ))}
      </ul>
      {shown.length ? (
        <p className="total">
          <span>Total</span>
          <strong>{`€${sum}`}</strong>
        </p>
      ) : (
        <p className="muted">Your cart is empty.</p>
      )}
    </section>
  );
}
