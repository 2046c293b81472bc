import { expect } from '@crosstore/browser-kit';
import { test } from './site';

const themesIn = (page) => page.evaluate(() => [app.theme.get(), second.theme.get()]);

test('a theme reaches the other copy and the other tab, and survives a reload', async ({
  context,
  page,
  url,
}) => {
  const other = await context.newPage();
  for (const tab of [page, other]) await tab.goto(url);
  await page.evaluate(() => app.theme.set('dark'));
  expect(await themesIn(page)).toEqual(['dark', 'dark']);
  await expect.poll(() => themesIn(other)).toEqual(['dark', 'dark']);
  await page.reload();
  expect(await themesIn(page)).toEqual(['dark', 'dark']);
  expect(await page.evaluate(() => ({ ...localStorage }))).toEqual({ theme: '"dark"' });

  await page.evaluate(() => localStorage.clear());
  await expect.poll(() => themesIn(other)).toEqual(['light', 'light']);
  expect(await other.evaluate(() => localStorage.length)).toBe(0);
});

test('text of another type is kept', async ({ page, url }) => {
  await page.goto(url);
  await page.evaluate(() => localStorage.setItem('theme', '{}'));
  await page.reload();
  await page.evaluate(() => app.theme.set('dark'));
  const stored = await page.evaluate(() => ({ ...localStorage }));
  expect(stored).toEqual({ theme: '"dark"', 'theme.backup': '{}' });
});

test('a full storage is reported, and the write stands', async ({ page, url }) => {
  await page.goto(url);
  const result = await page.evaluate(() => {
    app.theme.set('x'.repeat(11e6));
    return [app.theme.get().length, app.errors];
  });
  expect(result).toEqual([11e6, [expect.stringMatching(/quota/i)]]);
});

test('a frame that may not use storage still has its store', async ({ page, url }) => {
  await page.goto(url);
  await page.setContent(`<iframe sandbox="allow-scripts" src="${url}"></iframe>`);
  const result = await page.frames()[1].evaluate(() => {
    app.theme.set('dark');
    return [app.theme.get(), [...new Set(app.errors)]];
  });
  expect(result).toEqual(['dark', [expect.stringContaining('localStorage')]]);
});
