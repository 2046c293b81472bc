import { useStore } from '@crosstore/react';
import { cart } from '../stores';

export function CartLink() {
  const count = useStore(cart, (ids) => ids.length);
  return <a href="/cart">{`Cart (${count})`}</a>;
}
