import { expect, serve, test } from '../src/index.js';

let site;
test.beforeAll(async () => (site = await serve(new URL('site', import.meta.url))));
test.afterAll(() => site.stop());
test.beforeEach(({ page }) => page.goto(site.url));

test('a quiet page passes', async ({ page }) => {
  await page.evaluate(() => console.log('only a log'));
  await expect(page.getByRole('heading')).toHaveText('Served');
});

const faults = {
  'a console error': () => console.error('trouble'),
  'a console warning': () => console.warn('trouble'),
  'an uncaught error': () => reportError(new Error('trouble')),
};

for (const [name, fault] of Object.entries(faults)) {
  test(`${name} fails the test`, async ({ page }) => {
    await page.evaluate(fault);
    test.fail();
  });

  test(`${name} passes when announced`, async ({ page, problems }) => {
    problems.expect('trouble');
    await page.evaluate(fault);
  });
}

test('an announced problem that never comes fails the test', ({ problems }) => {
  problems.expect(/trouble/);
  test.fail();
});
