import { dehydrateStores, withScope } from '@crosstore/core/server';
import { Outlet, Scripts } from 'react-router';
import { stores, visitor } from './stores';

export const middleware = [
  (_, next) => (process.env.WITHOUT_SCOPE ? next() : withScope(next)),
  ({ request }) => visitor.set(request.headers.get('cookie')?.match(/visitor=(.*)/)?.[1] ?? null),
];

export default function Root() {
  const text = import.meta.env.SSR
    ? dehydrateStores(stores)
    : document.getElementById('stores').textContent;
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
        <script id="stores" type="application/json" dangerouslySetInnerHTML={{ __html: text }} />
      </head>
      <body>
        <Outlet />
        <Scripts />
      </body>
    </html>
  );
}
