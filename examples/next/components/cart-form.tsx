'use client';

import { changeCart, changes, type Change } from '@/lib/cart-requests';
import type { ReactNode, SyntheticEvent } from 'react';

interface CartFormProps {
  change: Change;
  id: string;
  name: string;
  children: ReactNode;
}

/** Before hydration, the browser posts the form itself. */
export function CartForm({ change, id, name, children }: CartFormProps) {
  function submit(event: SyntheticEvent) {
    event.preventDefault();
    changeCart(change, id, name);
  }

  return (
    <form action={changes[change].action.bind(null, id)} onSubmit={submit}>
      {children}
    </form>
  );
}
