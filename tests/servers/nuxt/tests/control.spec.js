import { expect, test } from '@crosstore/browser-kit';
import { describeControl } from '@crosstore/integration-suite';
import { nuxt } from './nuxt.js';

const control = describeControl(nuxt);

for (const path of ['/proof/cached-function', '/proof/cached-handler', '/proof/cached-page']) {
  test(`${path} gives its first visitor's data to the next`, async () => {
    const get = (name) =>
      fetch(control.server.url + path, { headers: { cookie: `visitor=${name}` } });
    await (await get('Ada')).text();
    expect(await (await get('Bo')).text()).toContain('Ada');
  });
}
