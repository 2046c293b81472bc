import { createApp, findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';

test.describe.configure({ mode: 'serial' });

let app, server, buildOutput;
test.beforeAll(async () => {
  const parts = ['dev', 'node', 'serve'].map((name) => `@react-router/${name}`);
  app = await createApp(new URL('../project', import.meta.url), {
    latest: ['react-router', ...parts],
  });
  buildOutput = await app.run('npm run build --silent');
  server = await app.start();
});
test.afterAll(() => server?.stop());

const ownData = (name) => `${name}: orders of ${name}`;
const findLeaks = (url) =>
  findWrongResponses(url, (html, name) => textOf(html, 'visitor') === ownData(name));

test('the server entry builds for the browser behind import.meta.env.SSR, with no warning', () => {
  expect(buildOutput).toContain('build/client/assets/root-');
  expect(buildOutput).not.toMatch(/async_hooks|externalized|crosstore\/core/);
});

for (const path of ['/api', '/count/1']) {
  test(`200 interleaved visitors of ${path} each see their own data`, async () => {
    expect(await findLeaks(server.url + path)).toEqual([]);
  });
}

const servers = {
  production: 'npm start',
  development: 'react-router dev --host 127.0.0.1 --port $PORT',
};
for (const [mode, command] of Object.entries(servers)) {
  test(`without withScope, in ${mode}, the write throws and no page has anybody's data`, async () => {
    const control = await app.start(command, { WITHOUT_SCOPE: '1' });
    const visit = (name) =>
      fetch(`${control.url}/count/1`, { headers: { cookie: `visitor=${name}` } });
    try {
      // In development, this request loads the library, and so cannot be guarded.
      await (await visit('first')).text();
      const names = Array.from({ length: 20 }, (_, index) => `visitor-${index}`);
      for (const response of await Promise.all(names.map(visit))) {
        expect(response.status).toBe(500);
        expect(await response.text()).not.toMatch(/visitor-\d|orders of/);
      }
      await expect.poll(control.output).toContain('was written during a request that has no scope');
    } finally {
      await control.stop();
    }
  });
}

test('in development, with withScope, they each see their own data', async () => {
  const development = await app.start(servers.development);
  expect(await findLeaks(`${development.url}/api`).finally(development.stop)).toEqual([]);
});

test("the page hydrates, and a navigation's value replaces an edit", async ({ page, context }) => {
  await context.addCookies([{ name: 'visitor', value: 'Ada', url: server.url }]);
  await page.goto(`${server.url}/count/1`);
  await page.getByRole('button').click();
  await expect(page.getByRole('button')).toHaveText('2');
  await expect(page.locator('#visitor')).toHaveText(ownData('Ada'));
  await page.getByRole('link').click();
  await expect(page.getByRole('button')).toHaveText('5');
});
