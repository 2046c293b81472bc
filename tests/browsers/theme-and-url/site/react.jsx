import { useStore } from '@crosstore/react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, RouterProvider, useBlocker } from 'react-router';
import * as stores from './stores.js';

globalThis.app = stores;

function Page({ title }) {
  useBlocker(stores.shouldBlock);
  return (
    <>
      <h1>{title}</h1>
      <output>{`${useStore(stores.query)}:${useStore(stores.page)}`}</output>
      <Link to="/about">About</Link>
      <Link to="/react?q=milk&page=3">Milk</Link>
    </>
  );
}

const loader = ({ request }) => stores.routing.loads.push(new URL(request.url).search);
const router = createBrowserRouter([
  { path: '/react', element: <Page title="List" />, loader, HydrateFallback: () => null },
  { path: '/about', element: <Page title="About" /> },
]);
stores.bindAll((url, options) => router.navigate(url, options));
createRoot(document.getElementById('app')).render(<RouterProvider router={router} />);
