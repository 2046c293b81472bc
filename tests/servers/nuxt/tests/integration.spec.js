import { textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { describeIntegration } from '@crosstore/integration-suite';
import { nuxt } from './nuxt.js';

describeIntegration(nuxt, {
  production,
  reported,
  dev,
  cached: ['isr', 'swr', 'cache', 'headers-only', 'header-rule'],
  navigable: ['isr', 'swr'],
});

function production({ open, follow, get, expectAll, expectSome }) {
  test("bindUrl holds a prerendered page's parameter through hydration, and follows Back", async ({
    page,
  }) => {
    await open(page, '/proof/url?page=3');
    await expect(page).toHaveURL(/\?page=3$/);
    await page.getByRole('button', { name: 'Page 3' }).click();
    await follow(page, 'a');
    for (const number of [4, 3]) {
      await page.goBack();
      await expect(page.getByRole('button', { name: `Page ${number}` })).toBeVisible();
      await expect(page).toHaveURL(new RegExp(`page=${number}$`));
    }
    expect(await page.evaluate(() => globalThis.pagesSeen)).toEqual([3, 4, 1, 4, 3]);
  });

  test('a cached function sees initial values, and its caller keeps their own', () =>
    expectAll('/proof/cached-function', (text, name) => text === `nobody | ${name}`));

  test('the page sees a write from server/ to a store that is not shared', async () => {
    expect(textOf(await (await get('/proof/page?theme')).text(), 'theme')).toBe('dark');
  });

  test('a cached handler sees initial values', () =>
    expectAll('/proof/cached-handler', (text) => text === 'nobody'));

  test('an API route with an isr rule sees initial values', () =>
    expectSome('/proof/isr-api', (text) => text === 'nobody'));

  for (const kind of ['isr', 'swr']) {
    test(`the payload of a page with ${kind} has no visitor, whatever request made it`, async () => {
      const path = `/proof/cached/${kind}`;
      // Nitro's cache passes the last two on.
      for (const init of [{}, { method: 'POST' }, { headers: { range: 'bytes=0-' } }]) {
        expect(await (await get(path, init)).text()).not.toContain('visitor-first');
      }
      await expectSome(
        `${path}/_payload.json`,
        (text) => /Hello/.test(text) && !text.includes('visitor-'),
      );
    });
  }

  test("the error page of a cached route has no visitor, and another route's has", async () => {
    const init = { headers: { accept: 'text/html' } };
    const response = await get('/proof/missing/page', init);
    expect(response.status).toBe(404);
    expect(await response.text()).not.toContain('visitor-first');
    expect(await (await get('/missing', init)).text()).toContain('visitor-first');
  });

  test('a page that opts out of a header rule has its visitor', async () => {
    const own = await get('/proof/cached/opt-out');
    expect(own.headers.get('cache-control')).toBe('private');
    expect(textOf(await own.text(), 'summary')).toContain('visitor-first');
  });

  test('an API route that uses no store stays cacheable', async () => {
    const response = await get('/proof/public-api');
    expect(response.headers.get('cache-control')).toBe('s-maxage=600');
  });
}

function reported(proof) {
  const { get, expectSome } = proof;
  const expectLog = (text) => expect.poll(proof.server.output).toContain(text);

  test('a cached page leaves out what route middleware took from event.context', async () => {
    await expectSome(
      '/proof/cached/context',
      (html) => textOf(html, 'trail') === 'context' && !html.includes('visitor-'),
    );
    await expectSome(
      '/proof/cached/context/_payload.json',
      (text) => text.includes('trail') && !text.includes('visitor-'),
    );
    await expectLog('had event.context.visitor');
  });

  test('a page that asks for a cache once it has its visitor is sent as private', async () => {
    const response = await get('/proof/cached/late-header');
    expect(textOf(await response.text(), 'summary')).toContain('visitor-first');
    expect(response.headers.get('cache-control')).toBe('private');
  });

  for (const query of ['visitor', 'visitor&response']) {
    test(`an API route that shows the visitor is sent as private (${query})`, async () => {
      const response = await get(`/proof/public-api?${query}`);
      expect(await response.text()).toBe('visitor-first');
      expect(response.headers.get('cache-control')).toBe('private');
      await expectLog('/proof/public-api asked to be cached');
    });
  }
}

async function dev({ url, output }) {
  await (await fetch(`${url}/proof/late`)).text();
  await expect.poll(output).toContain('store "cart" changed after <app> had rendered it');
  expect(output()).toContain('in route middleware');

  // Here `server/` has a copy of its own of each module.
  expect((await fetch(`${url}/proof/page?theme`)).status).toBe(500);
  await expect.poll(output).toContain('server/ wrote store "theme"');
}
