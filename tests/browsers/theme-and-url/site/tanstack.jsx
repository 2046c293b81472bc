import { useStore } from '@crosstore/react';
import {
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  RouterProvider,
  useBlocker,
} from '@tanstack/react-router';
import { createRoot } from 'react-dom/client';
import * as stores from './stores.js';

globalThis.app = stores;

function Page({ title }) {
  useBlocker({ shouldBlockFn: stores.shouldBlock, enableBeforeUnload: false });
  return (
    <>
      <h1>{title}</h1>
      <output>{`${useStore(stores.query)}:${useStore(stores.page)}`}</output>
      <Link to="/about">About</Link>
      <Link to="/tanstack" search={{ q: 'milk', page: 3 }}>
        Milk
      </Link>
    </>
  );
}

const root = createRootRoute();
const list = createRoute({
  getParentRoute: () => root,
  path: '/tanstack',
  component: () => <Page title="List" />,
  loaderDeps: ({ search }) => search,
  loader: ({ location }) => stores.routing.loads.push(location.searchStr),
});
const about = createRoute({
  getParentRoute: () => root,
  path: '/about',
  component: () => <Page title="About" />,
});
const router = createRouter({ routeTree: root.addChildren([list, about]) });
stores.bindAll((href, { replace }) => router.navigate({ href, replace }));
createRoot(document.getElementById('app')).render(<RouterProvider router={router} />);
