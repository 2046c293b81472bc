// The same routes without @crosstore/next. If these did not leak, the other tests would prove nothing.
import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { createNextApp } from './support.js';

test.describe.configure({ mode: 'serial' });

let server;
test.beforeAll(async () => {
  const app = await createNextApp('control');
  await app.run('npm run build');
  server = await app.start();
});
test.afterAll(() => server?.stop());

async function expectLeak(path, id) {
  const hasNoOther = (html, name) =>
    (textOf(html, id).match(/visitor-\d+/g) ?? []).every((shown) => shown === name);
  expect((await findWrongResponses(server.url + path, hasNoOther)).length).toBeGreaterThan(0);
}

test('hydrateStores in a client component leaks, and reportUnscopedWrites says so', async () => {
  expect(server.output()).not.toContain('Crosstore');
  await expectLeak('/by-props', 'client');
  expect(server.output()).toContain('store "visitors" was written outside every scope');
});

test('a route handler leaks', () => expectLeak('/api', 'server'));

test("unstable_cache keeps a visitor's data", async () => {
  const html = await (
    await fetch(`${server.url}/cached`, { headers: { cookie: 'visitor=Ada' } })
  ).text();
  expect(textOf(html, 'server').split(' | ')[0]).toContain('Ada');
});

test("prerendered pages see each other's writes", async () => {
  const lengths = ['a', 'b', 'c'].map(async (name) => {
    const html = await (await fetch(`${server.url}/prerendered/${name}`)).text();
    return textOf(html, 'server').split(' | ')[0].split(',').length;
  });
  expect(Math.max(...(await Promise.all(lengths)))).toBe(3);
});
