import { expect, test } from '@crosstore/browser-kit';
import { carts, click, hostSuite, serveSite } from '@crosstore/host-apps/suite';

const at = serveSite(new URL('../dist', import.meta.url));

for (const [sharing, copiesOfCore] of Object.entries({ singleton: 1, copies: 4 })) {
  test.describe(`with core as ${sharing}`, () => {
    const address = () => at(`/${sharing}/host/index.html`);
    hostSuite(address, { copiesOfCore });

    test('the owner is fetched when its contract is first used, and once', async ({ page }) => {
      const fetched = [];
      page.on(
        'request',
        (request) => request.url().includes('/cart/') && fetched.push(request.url()),
      );
      await page.goto(`${address()}?unmounted`);
      await page.waitForFunction('window.host');
      expect(fetched).toEqual([]);
      await page.evaluate('host.mount()');
      await click(page, 'React cart 0');
      await expect(carts(page)).toHaveText(['React cart 1', 'Vue cart 1']);
      expect(fetched.filter((url) => url.endsWith('remoteEntry.js'))).toHaveLength(1);
    });

    test('after the owner has failed to load, a call fetches it again', async ({
      page,
      problems,
    }) => {
      problems.expect(/Failed to load resource/);
      problems.expect(/contract "shop\/cart@1" failed to load its owner/);
      await page.route('**/cart/**', (route) => route.abort());
      await page.goto(address());
      await page.waitForFunction(
        "window.host && !window[Symbol.for('crosstore')].slots.get('contracts@1').entries.get('shop/cart@1').requested",
      );
      await page.unroute('**/cart/**');
      await click(page, 'React cart 0');
      await expect(carts(page)).toHaveText(['React cart 1', 'Vue cart 1']);
    });

    test('the host follows a store that the remotes write', async ({ page }) => {
      await page.goto(address());
      await click(page, 'Vue count 0');
      await expect(page).toHaveTitle('Count 10');
    });
  });
}
