// add-button.tsx
import { useStore } from '@crosstore/react';
import { cart } from './contracts';

export function AddButton({ id }: { id: string }) {
  const quantity = useStore(cart, (lines) => lines.find((line) => line.id === id)?.quantity ?? 0);
  const add = () => cart.actions.add(id).catch((error) => alert(error.message));
  return <button onClick={add}>Add ({quantity})</button>;
}
