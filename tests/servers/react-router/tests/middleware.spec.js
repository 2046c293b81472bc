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

test("without withScope they see each other's", async () => {
  const control = await app.start('npm start', { WITHOUT_SCOPE: '1' });
  const leaks = await findLeaks(`${control.url}/count/1`).finally(control.stop);
  expect(leaks.length).toBeGreaterThan(0);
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
