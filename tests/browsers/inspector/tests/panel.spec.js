/* global alpha, inspect */
import { expect } from '@crosstore/browser-kit';
import { expectLog, expectStores, expectTexts, test } from './panel.js';

test('markup in a name, a key, a value, an owner or an error stays text', async ({ page }) => {
  const markup = '<img src=x>';
  await page.evaluate(async (markup) => {
    inspect();
    const store = alpha.createStore({});
    const contract = alpha.contract(markup, { fallback: {} });
    const act = () => {
      store.set({ [markup]: markup });
      throw new Error(markup);
    };
    alpha.provide(contract, { owner: markup, store, actions: { [markup]: act } });
    await contract.actions[markup](markup).catch(() => {});
  }, markup);
  await expectStores(page).toEqual([
    `${markup} owner: ${markup} 0 subscribers {${markup}: "${markup}"}`,
  ]);
  await expectLog(page).toContainEqual(expect.stringContaining(`failed → Error: ${markup}`));
  await page.evaluate(() => {
    const root = document.querySelector('crosstore-inspector').shadowRoot;
    for (const details of root.querySelectorAll('details')) details.open = true;
  });
  await expectTexts(page, '.log .parts summary').toContain(`${markup} after "${markup}"`);
  await expectTexts(page, '.box text').toEqual([markup]);
  await expectTexts(page, 'img').toEqual([]);
});

test('a change lights up the stores that it reaches, and no other', async ({ page }) => {
  await page.evaluate(() => {
    const [count, other] = [alpha.createStore(0), alpha.createStore(0)];
    const unnamed = alpha.computed(() => count.get() * 2);
    const sum = alpha.computed(() => unnamed.get() + other.get(), { name: 'sum' });
    sum.subscribe(() => {});
    inspect({ stores: { count, other } });
    setInterval(() => count.update((value) => value + 1), 50);
  });
  await expectTexts(page, '.box.lit title').toEqual([
    'count: store',
    'sum: computed, fed by other, count',
  ]);
  await expectTexts(page, '.arrow.lit').toHaveLength(1);
});

test('a long or circular value opens a part at a time @chromium', async ({ page }) => {
  await page.evaluate(() => {
    const list = Array.from({ length: 10_000 }, (_, id) => ({ id }));
    list[0].list = list;
    inspect({ stores: { list: alpha.createStore(list) } });
  });
  await page.locator('.stores .row').click();
  await expect(page.locator('.stores .parts summary')).toHaveCount(50);
  await page.getByText('Show more (9,950 others)').click();
  await expect(page.locator('.stores .parts summary')).toHaveCount(100);
});

test('it works by keyboard alone @chromium', async ({ page }) => {
  await page.evaluate(() => {
    alpha.shared('count', () => alpha.createStore(0));
    globalThis.user = alpha.shared('user', () => alpha.createStore({ name: 'Ada' }));
  });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const panel = page.getByRole('complementary', { name: 'Crosstore inspector' });
  const focused = panel.locator(':focus');

  await press('Tab', 'Enter', 'Tab');
  const { height } = await panel.boundingBox();
  await press('ArrowDown');
  expect((await panel.boundingBox()).height).toBeLessThan(height);

  await press('/', ...Array(5).fill('Tab'));
  await expect(focused).toHaveAccessibleName('Close the inspector');
  await press('Tab', 'ArrowDown', 'ArrowDown', 'ArrowRight');
  await expect(page.locator('.stores .parts summary')).toBeVisible();
  await press('ArrowDown');
  await page.evaluate(() => globalThis.user.set({ name: 'Grace' }));
  await expect(focused).toHaveText('name"Grace"');
  await press('ArrowLeft', 'ArrowLeft');
  await expect(page.locator('.stores .parts summary')).toBeHidden();

  await press('Tab', 'ArrowDown', 'Enter');
  await expect(page.getByLabel('Filter')).toHaveValue('count');
  await expectStores(page).toEqual(['count store 0 subscribers 0']);
  await press('Escape');
  await expectStores(page).toHaveLength(2);
  await press('Escape');
  await expect(panel).toHaveCount(0);
  await expect(page.getByRole('button', { name: 'Inspect' })).toBeFocused();
});
