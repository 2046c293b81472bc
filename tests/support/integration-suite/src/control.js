import { textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { createProofApp, edit } from './proof-app.js';

/** The same routes with no set-up. If these worked, the other tests would prove nothing. */
export function describeControl(framework) {
  const control = {};
  test.describe.configure({ mode: 'serial' });
  test.beforeAll(async () => {
    const app = await createProofApp(framework);
    edit(app, `${framework.name}.config.ts`, framework.setUp, '');
    await app.run('npm run build');
    control.server = await app.start();
  });
  test.afterAll(() => control.server?.stop());

  for (const path of ['/proof/api', '/proof/page']) {
    test(`${path} fails at its first write, and says what to add`, async () => {
      const { url, output } = control.server;
      const visit = (name) => fetch(url + path, { headers: { cookie: `visitor=${name}` } });
      // The request that first imports the library cannot be guarded.
      await (await visit('first')).text();
      const responses = await Promise.all(['Ada', 'Bo', 'Cy'].map(visit));
      expect(responses.map(({ status }) => status)).toEqual([500, 500, 500]);
      await expect.poll(output).toContain('was written during a request that has no scope');
    });
  }

  test("prerendered pages see each other's writes", async () => {
    const lengths = [...'abc'].map(async (letter) => {
      const response = await fetch(`${control.server.url}/proof/static/${letter}`);
      return textOf(await response.text(), 'trail').length;
    });
    expect(Math.max(...(await Promise.all(lengths)))).toBeGreaterThan(1);
  });
}
