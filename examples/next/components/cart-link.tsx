'use client';

import { cart } from '@/lib/stores';
import { useStore } from '@crosstore/react';
import Link from 'next/link';

export function CartLink() {
  const count = useStore(cart, (ids) => ids.length);
  return <Link href="/cart">{`Cart (${count})`}</Link>;
}
