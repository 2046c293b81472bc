import { useStore } from '@crosstore/react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, RouterProvider } from 'react-router';
import * as stores from './stores.js';

globalThis.app = stores;

function Page({ title }) {
  return (
    <>
      <h1>{title}</h1>
      <output>{`${useStore(stores.query)}:${useStore(stores.page)}`}</output>
      <Link to="/about">About</Link>
      <Link to="/react?q=milk&page=3">Milk</Link>
    </>
  );
}

const router = createBrowserRouter([
  { path: '/react', element: <Page title="List" /> },
  { path: '/about', element: <Page title="About" /> },
]);
createRoot(document.getElementById('app')).render(<RouterProvider router={router} />);
