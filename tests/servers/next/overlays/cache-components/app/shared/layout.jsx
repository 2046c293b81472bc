import { Menu } from '@/proof/views';
import { Suspense } from 'react';

export default function Layout({ children }) {
  const names = ['own', 'static/a', 'static/b', 'static/late'];
  return (
    <>
      <Menu paths={names.map((name) => `/shared/${name}`)} />
      <Suspense>{children}</Suspense>
    </>
  );
}
