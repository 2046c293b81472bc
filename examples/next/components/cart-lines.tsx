'use client';

import { pending, refreshCart } from '@/lib/cart-requests';
import { lines, total } from '@/lib/stores';
import { useStore } from '@crosstore/react';
import { useEffect, type MouseEvent } from 'react';
import { CartForm } from './cart-form';

function beforeRemove(event: MouseEvent) {
  // By the second click of a double click, the next line may be under the pointer.
  if (event.detail > 1) event.preventDefault();
  // The button is about to go, and the focus would go with it.
  event.currentTarget.closest('section')?.focus();
}

export function CartLines() {
  const shown = useStore(lines);
  const sum = useStore(total);
  const isPending = useStore(pending, (all) => all.length > 0);
  // A navigation does not render the layout again, and another tab may have changed the cart.
  useEffect(refreshCart, []);

  return (
    <section tabIndex={-1} aria-label="Cart">
      <ul>
        {shown.map(({ id, name, price, quantity }) => (
          <li key={id}>
            <span>{name}</span>
            <span className="muted">{`${quantity} × €${price}`}</span>
            <CartForm change="remove" id={id} name={name}>
              <button className="quiet" aria-label={`Remove ${name}`} onClick={beforeRemove}>
                Remove
              </button>
            </CartForm>
          </li>
        ))}
      </ul>
      {shown.length ? (
        <p className="total">
          <span>Total</span>
          <strong>{`€${sum}`}</strong>
        </p>
      ) : (
        !isPending && <p className="muted">Your cart is empty.</p>
      )}
    </section>
  );
}
