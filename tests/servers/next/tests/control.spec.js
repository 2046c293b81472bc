// Routes like the proof's, in an app that has left out @crosstore/next.
import { expect, test } from '@crosstore/browser-kit';
import { createNextApp } from './support.js';

test.describe.configure({ mode: 'serial' });

let server;
test.beforeAll(async () => {
  const app = await createNextApp('control', { withProxy: false });
  await app.build();
  server = await app.start();
});
test.afterAll(() => server?.stop());

for (const [path, writer] of [
  ['/api', 'a route handler'],
  ['/by-props', 'hydrateStores in a client component'],
  ['/pages/own', 'getServerSideProps'],
]) {
  test(`without the set-up, a write by ${writer} throws`, async () => {
    const visit = (name) => fetch(server.url + path, { headers: { cookie: `visitor=${name}` } });
    // The request that loads a store's module may write it. No later one may see what it wrote.
    await (await visit('visitor-first')).text();
    const earlier = server.output().length;

    const names = Array.from({ length: 20 }, (_, index) => `visitor-${index}`);
    await Promise.all(
      names.map(async (name) => {
        const response = await visit(name);
        const shown = (await response.text()).match(/visitor-\w+/g) ?? [];
        expect([response.status, shown.filter((other) => other !== name)]).toEqual([500, []]);
      }),
    );
    await expect.poll(() => server.output().slice(earlier)).toMatch(/"visitors".* has no scope/);
  });
}
