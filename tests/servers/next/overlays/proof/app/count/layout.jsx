import { Controls } from '@/proof/views';
import Link from 'next/link';
import { Suspense } from 'react';

/** It stays mounted, outside every <HydrateStores>, and hydrates before the page does. */
export default function Layout({ children }) {
  return (
    <>
      <Controls id="outer" />
      {['1', '5', 'none'].map((value) => (
        <Link key={value} href={`/count/${value}`}>{`Go to ${value}`}</Link>
      ))}
      <Link href="/page-of-visitor">Go to visitor</Link>
      <Suspense>{children}</Suspense>
    </>
  );
}
