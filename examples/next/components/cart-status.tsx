'use client';

import { hasFailed, pending } from '@/lib/cart-requests';
import { useStore } from '@crosstore/react';

export function CartStatus() {
  const text = useStore(pending, (all) => all.map(({ label }) => `${label}…`).join(' '));
  const isFailed = useStore(hasFailed);

  return (
    <>
      <p className="muted" role="status">
        {text}
      </p>
      {isFailed && (
        <p className="error" role="alert">
          Your cart could not be loaded or changed. Please try again.
        </p>
      )}
    </>
  );
}
