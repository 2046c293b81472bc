import { launchOptions } from '@crosstore/browser-kit';
import { expectShown, test } from './site';

// The back/forward cache needs the full browser, not the headless shell.
test.use({
  launchOptions: { ...launchOptions(), ignoreDefaultArgs: ['--disable-back-forward-cache'] },
});

test(
  'going back keeps what the next page wrote and saved',
  { tag: '@chromium' },
  async ({ context, origin, page }) => {
    const url = await origin();
    const start = async (address, values) => {
      await page.goto(address);
      await page.evaluate((values) => (app.keep(), app.joinTabs(), app.write(values)), values);
    };
    // Playwright cannot reach a restored page, so a tab that only follows storage tells the result.
    const witness = await context.newPage();
    await witness.goto(url);
    await witness.evaluate(() => app.keep());

    await start(url, { x: 1 });
    await page.evaluate(() =>
      addEventListener('pageshow', () => setTimeout(() => app.write({ y: 3 }))),
    );
    await start(`${url}?next`, { x: 2 });
    await expectShown([witness], { x: 2, y: 0 });
    await page.evaluate(() => history.back());
    await expectShown([witness], { x: 2, y: 3 });
  },
);
