import { findWrongResponses, textOf } from '@crosstore/app-kit';
import { expect, test } from '@crosstore/browser-kit';
import { createProofApp, edit } from './proof-app.js';

/** The same routes with no set-up. If these did not leak, the other tests would prove nothing. */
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
    test(`${path} shows other visitors' data`, async () => {
      const hasNoOther = (text, name) =>
        (text.match(/visitor-\d+/g) ?? []).every((shown) => shown === name);
      const wrong = await findWrongResponses(control.server.url + path, hasNoOther);
      expect(wrong.length).toBeGreaterThan(0);
    });
  }

  test("prerendered pages see each other's writes", async () => {
    const lengths = [...'abc'].map(async (letter) => {
      const response = await fetch(`${control.server.url}/proof/static/${letter}`);
      return textOf(await response.text(), 'trail').length;
    });
    expect(Math.max(...(await Promise.all(lengths)))).toBeGreaterThan(1);
  });

  return control;
}
