import { CartLink } from '@/components/cart-link';
import { CartStatus } from '@/components/cart-status';
import { loadCart } from '@/lib/cart-cookie';
import { clientStores } from '@/lib/client-stores';
import { cart, stores } from '@/lib/stores';
import { HydrateStores } from '@crosstore/next';
import Link from 'next/link';
import type { ReactNode } from 'react';

export default async function ShopLayout({ children }: { children: ReactNode }) {
  cart.set(await loadCart());

  return (
    <HydrateStores stores={stores} clientStores={clientStores}>
      <header>
        <strong>Leaf &amp; Kettle</strong>
        <Link href="/">Teas</Link>
        <CartLink />
      </header>
      <main>
        {children}
        <CartStatus />
      </main>
    </HydrateStores>
  );
}
