import { textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { describeIntegration, ownData } from '@crosstore/integration-suite';
import { nuxt } from './nuxt.js';

describeIntegration(nuxt, { production, dev });

function production({ expectAll }) {
  test('a cached function sees initial values, and its caller keeps their own', () =>
    expectAll('/proof/cached-function', (text, name) => text === `nobody | ${name}`));

  test('a cached handler sees initial values', () =>
    expectAll('/proof/cached-handler', (text) => text === 'nobody'));

  test('a page with a cache rule has no visitor in it', () =>
    expectAll(
      '/proof/cached-page',
      (html) => textOf(html, 'summary') === ownData('nobody') && !html.includes('visitor-'),
    ));
}

async function dev({ url, output }) {
  await (await fetch(`${url}/proof/late`)).text();
  await expect.poll(output).toContain('store "cart" changed after <app> had rendered it');
  expect(output()).toContain('in route middleware');
}
