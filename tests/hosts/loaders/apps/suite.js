import { expect, serve, test } from '@crosstore/browser-kit';
import { watchRegistrations } from './registrations.js';

/** Serves `folder` during the file's tests. The result gives the address of a path. */
export function serveSite(folder) {
  let site;
  test.beforeAll(async () => (site = await serve(folder)));
  test.afterAll(() => site.stop());
  return (path) => site.url + path;
}

const carts = (page) => page.getByRole('button', { name: 'cart' });
export const counts = (page) => page.getByRole('button', { name: 'count' });
export const click = (page, name) => page.getByRole('button', { name }).click();

const expectCart = (page, total) =>
  expect(carts(page)).toHaveText([`React cart ${total}`, `Vue cart ${total}`]);
const expectSettings = (page, text) => expect(page.getByRole('status')).toHaveText([text, text]);

/**
 * The tests that every host passes. Its page has an iframe, mounts both apps, and then sets `host`,
 * whose `mount` and `unmount` return promises. The owner's files are in a folder named `cart`.
 */
export function hostSuite(address, { copiesOfCore }) {
  async function open(page) {
    await page.goto(address());
    await page.waitForFunction('window.host');
    await expectSettings(page, 'light, page 1, silent');
  }

  test('both apps read and call one owner, and write one shared store', async ({ page }) => {
    await open(page);
    await click(page, 'React cart 0');
    await click(page, 'Vue cart 1');
    await expectCart(page, 2);
    await click(page, 'React count 0');
    await click(page, 'Vue count 1');
    await expect(counts(page)).toHaveText(['React count 11', 'Vue count 11']);
    expect(
      await page.evaluate(
        () =>
          globalThis[Symbol.for('crosstore')].slots.get('shared@1').get('probe').value.copiesOfCore
            .size,
      ),
    ).toBe(copiesOfCore);
  });

  test('a call made before the owner has loaded adds to the saved cart', async ({ page }) => {
    await open(page);
    await click(page, 'React cart 0');
    await expectCart(page, 1);

    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route('**/cart/**', (route) => released.then(() => route.continue()));
    await page.reload({ waitUntil: 'commit' });
    await expectSettings(page, 'No settings');
    await click(page, 'Vue cart 0');
    release();
    await expectCart(page, 2);
  });

  test('the owner follows other tabs, Back and an iframe after an unmount', async ({ context }) => {
    const [page, other] = [await context.newPage(), await context.newPage()];
    await open(page);
    await open(other);
    await page.evaluate('host.unmount().then(host.mount)');

    await click(other, 'React cart 0');
    await expectCart(page, 1);
    await click(other, 'Dark');
    await expectSettings(page, 'dark, page 1, silent');

    await click(page, 'Page 2');
    await expect(page).toHaveURL(/\?page=2$/);
    await page.goBack();
    await expectSettings(page, 'dark, page 1, silent');

    await page.frames()[1].evaluate(() => parent.postMessage('hello', '*'));
    await expectSettings(page, 'dark, page 1, hello');
    await page.evaluate(() =>
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })),
    );
    await expectSettings(page, 'dark, page 1, reconnected');
  });

  test('100 mounts and unmounts leave only what the owner registered', async ({ page }) => {
    const registrations = await watchRegistrations(page);
    await open(page);
    await click(page, 'React cart 0');
    const mounted = await registrations();
    expect(mounted).toMatchObject({
      window: { storage: 6, message: 3 },
      channels: 2,
      provided: ['react/draft@1', 'shop/cart@1', 'shop/settings@1', 'vue/draft@1'],
      cartHasSubscribers: true,
      callsForOneWrite: ['react interceptor', 'react listener', 'vue interceptor', 'vue listener'],
      storesInMemory: 6,
    });

    await page.evaluate('host.unmount()');
    const unmounted = await registrations();
    expect(unmounted).toMatchObject({
      window: { storage: 2, message: 1, focus: 1, pagehide: 1, pageshow: 3 },
      document: { visibilitychange: 1 },
      channels: 0,
      provided: ['shop/cart@1', 'shop/settings@1'],
      errorHandlers: mounted.errorHandlers - 2,
      cartHasSubscribers: false,
      callsForOneWrite: [],
    });

    const rendered = await page.evaluate(async () => {
      let buttons = 0;
      for (let round = 0; round < 100; round++) {
        await globalThis.host.mount();
        buttons += document.querySelectorAll('button').length;
        await globalThis.host.unmount();
      }
      return buttons;
    });
    expect(rendered).toBe(600);
    await expect(page.getByRole('button')).toHaveCount(0);
    await expect.poll(registrations).toEqual({ ...unmounted, storesInMemory: 0 });

    await page.evaluate('host.mount()');
    await click(page, 'Vue cart 1');
    await expectCart(page, 2);
  });
}
