import { expect } from '@crosstore/browser-kit';
import { save, test, valueIn, visit } from './site';

// A deleted database counts as cleared, as `localStorage.clear()` does.
const changes = [
  ['deletes', () => indexedDB.deleteDatabase('crosstore'), 'default'],
  ['upgrades', () => indexedDB.open('crosstore', 2), 'before'],
];

for (const [verb, change, text] of changes) {
  test(`a tab that ${verb} the database is not blocked, and saving goes on`, async ({
    context,
    page,
    url,
  }) => {
    await save(await visit(page, url, 'IndexedDB'), { text: 'before' });
    const other = await context.newPage();
    await other.goto(url);
    const outcome = await other.evaluate(`new Promise((resolve) => {
      const request = (${change})();
      request.onsuccess = request.onerror = ({ type }) => (request.result?.close(), resolve(type));
    })`);
    expect(outcome).toBe('success');

    await save(page, { count: 1 });
    const value = await valueIn(await visit(other, url, 'IndexedDB'));
    expect(value).toEqual({ text, count: 1 });
  });
}

test("a database of the app's own is left alone, and the error names the clash", async ({
  page,
  url,
}) => {
  await page.goto(url);
  const [errors, tables] = await page.evaluate(async () => {
    const opening = indexedDB.open('my-app');
    opening.onupgradeneeded = () => opening.result.createObjectStore('orders');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const errors = [];
    const onError = ({ message }) => errors.push(message);
    await keep('IndexedDB', { storage: indexedDbStorage('my-app'), onError }).ready;
    return [errors, [...opening.result.objectStoreNames]];
  });
  expect(errors).toEqual([
    expect.stringMatching(/"my-app" belongs to other code.*another name\.$/),
  ]);
  expect(tables).toEqual(['orders']);
});
