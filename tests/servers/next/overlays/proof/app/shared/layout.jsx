import { Menu } from '@/proof/views';

export default function Layout({ children }) {
  const names = ['own', 'static/a', 'static/b', 'static/late', 'forced/a', 'forced/none'];
  return (
    <>
      <Menu paths={names.map((name) => `/shared/${name}`)} />
      {children}
    </>
  );
}
