import { expect, serve, test } from '@crosstore/browser-kit';
import { buildSync } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { codeBlocks } from '../code-blocks.ts';

let site;
test.beforeEach(async ({}, { outputDir }) => {
  const { code } = codeBlocks('recipes').find(({ heading }) => heading === 'Signing out');
  buildSync({
    stdin: {
      contents: code,
      loader: 'ts',
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    bundle: true,
    globalName: 'app',
    outfile: `${outputDir}/app.js`,
  });
  writeFileSync(`${outputDir}/index.html`, '<!doctype html><script src="app.js"></script>');
  site = await serve(outputDir);
});
test.afterEach(() => site.stop());

const stateOf = (tab) =>
  tab.evaluate('[app.userId.get(), app.cart.get(), app.orders.get().value ?? null]');
const storageOf = (tab) => tab.evaluate('JSON.stringify(localStorage)');

test('signing out leaves nothing of the user in any tab, whatever answers late', async ({
  context,
  problems,
}) => {
  const held = [];
  let isHolding = false;
  await context.route('**/api/**', (route) => {
    const request = route.request();
    const json = [request.postData() ?? `order of ${request.url().split('/').at(-1)}`];
    if (isHolding) held.push(() => route.fulfill({ json }));
    else return route.fulfill({ json });
  });
  const tabs = [await context.newPage(), await context.newPage()];
  const [first, second] = tabs;
  const expectInEveryTab = async (state) => {
    for (const tab of tabs) await expect.poll(() => stateOf(tab)).toEqual(state);
  };

  // Damaged text makes a real backup.
  problems.expect(/could not load "cart"/);
  await first.goto(site.url);
  await first.evaluate(() => localStorage.setItem('cart', '["Ada damaged'));
  await first.reload();
  await first.evaluate("app.userId.set('Ada'), app.addToCart('Ada tea')");
  await second.goto(site.url);
  for (const tab of tabs) await tab.evaluate('void app.orders.subscribe(() => {})');
  await expectInEveryTab(['Ada', ['Ada tea'], ['order of Ada']]);
  expect(await first.evaluate("localStorage['cart.backup']")).toBe('["Ada damaged');

  isHolding = true;
  for (const tab of tabs) {
    await tab.evaluate(`
      app.orders.refresh();
      void (window.late = app.addToCart('Ada jam').catch((error) => error.name));
    `);
  }
  await expect.poll(() => held.length).toBe(4);
  isHolding = false;

  await first.evaluate('app.signOut()');
  await expectInEveryTab([null, [], null]);
  for (const tab of tabs) await expect.poll(() => storageOf(tab)).not.toMatch(/Ada|backup/);

  await second.evaluate("app.userId.set('grace'), app.addToCart('milk')");
  await expectInEveryTab(['grace', ['milk'], ['order of grace']]);
  for (const answer of held) await answer();
  for (const tab of tabs) expect(await tab.evaluate('late')).toBe('AbortError');
  await expectInEveryTab(['grace', ['milk'], ['order of grace']]);
  for (const tab of tabs) expect(await storageOf(tab)).not.toMatch(/Ada/);
});
