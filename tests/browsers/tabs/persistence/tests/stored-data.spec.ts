// The fixture is all that release f058205 left in Chromium's localStorage and IndexedDB. Never
// regenerate it.

import { expect } from '@crosstore/browser-kit';
import { readFileSync } from 'node:fs';
import { save, test, valueIn, visit } from './site';

const fixture = JSON.parse(
  readFileSync(new URL('stored-by-f058205.fixture.json', import.meta.url), 'utf8'),
);

async function fillStorages(page, url) {
  await page.goto(url);
  await page.evaluate(async (fixture) => {
    Object.assign(localStorage, fixture.localStorage);
    for (const database of fixture.indexedDB) {
      const request = indexedDB.open(database.name, database.version);
      request.onupgradeneeded = () => {
        for (const { name, entries, ...options } of database.stores) {
          const store = request.result.createObjectStore(name, options);
          for (const [key, value] of entries) store.put(value, key);
        }
      };
      await new Promise((resolve) => (request.onsuccess = resolve));
      request.result.close();
    }
  }, fixture);
}

function openRows(page, storage) {
  return page.evaluate(async (storage) => {
    await (globalThis.list = keepRows(storage)).ready;
    return list.rows.get();
  }, storage);
}

for (const storage of ['localStorage', 'IndexedDB']) {
  test(`${storage}: it opens whole, takes edits, and restores a backup`, async ({ page, url }) => {
    const rows = [
      { id: 2, text: 'two' },
      { id: 'a', text: 'one' },
    ];
    await fillStorages(page, url);
    expect(await valueIn(await visit(page, url, storage))).toEqual({ text: 'latest', count: 8 });
    expect(await openRows(page, storage)).toEqual(rows);

    await save(page, { count: 9 });
    await page.evaluate(() => (list.rows.put({ id: 3 }), list.flush()));
    expect(await valueIn(await visit(page, url, storage))).toEqual({ text: 'latest', count: 9 });
    expect(await openRows(page, storage)).toEqual([...rows, { id: 3 }]);

    await page.goto(url);
    await page.evaluate(async (name) => {
      const storage = storageNamed(name);
      await storage.setItem('note', await storage.getItem('note.backup'));
    }, storage);
    expect(await valueIn(await visit(page, url, storage))).toEqual({ text: 'backed up', count: 7 });
  });
}

test('a database that the app named opens', async ({ page, url }) => {
  await fillStorages(page, url);
  const value = await page.evaluate(async () => {
    const { store, ready } = keep('IndexedDB', { storage: indexedDbStorage('my-app') });
    await ready;
    return store.get();
  });
  expect(value).toEqual({ text: 'named', count: 0 });
});
