import { expect, serve, test } from '@crosstore/browser-kit';
import { fileURLToPath } from 'node:url';

let site;
test.beforeAll(
  async () => (site = await serve(fileURLToPath(new URL('../dist', import.meta.url)))),
);
test.afterAll(() => site.stop());

for (const [sharing, copies] of Object.entries({ singleton: 1, copies: 3 })) {
  test(`a React and a Vue remote share a store, with core as ${sharing}`, async ({ page }) => {
    await page.goto(new URL(`/${sharing}/host/index.html`, site.url).href);
    await page.getByRole('button', { name: 'React 0' }).click();
    await page.getByRole('button', { name: 'Vue 1' }).click();
    await expect(page.getByRole('button')).toHaveText(['React 11', 'Vue 11']);
    await expect(page.getByRole('status')).toHaveText('Twice 22');
    expect(await page.evaluate('copiesOfCore.size')).toBe(copies);
  });
}
