import { expect, expectOutput } from '@crosstore/browser-kit';
import { save, STORAGES, storedText, test, valueIn, visit, write } from './site';

for (const storage of STORAGES) {
  test.describe(storage, () => {
    test('a reload brings back what was written, with its types', async ({ page, url }) => {
      await visit(page, url, storage);
      await page.evaluate(() =>
        note.write({ text: '🛒 \ud800', stock: new Map([[new Date(5), new Set([2n ** 70n])]]) }),
      );
      await expect.poll(() => storedText(page, storage)).toContain('stock');

      await visit(page, url, storage);
      const loaded = await page.evaluate(() => {
        const { text, stock } = note.store.get();
        const [[date, counts]] = stock;
        return [text === '🛒 \ud800', date.getTime(), counts.has(2n ** 70n), note.status.get()];
      });
      expect(loaded).toEqual([true, 5, true, 'ready']);
    });

    test('a write made at once is laid over what was stored', async ({ page, url }) => {
      await save(await visit(page, url, storage), { text: 'saved' });
      await page.reload();
      const atOnce = await page.evaluate(async (storage) => {
        const { store, status, write, flush } = keep(storage);
        write({ count: 1 });
        const seen = [status.get(), store.get().text];
        await flush();
        return seen;
      }, storage);
      expect(atOnce).toEqual(storage === 'IndexedDB' ? ['loading', 'default'] : ['ready', 'saved']);
      expect(await valueIn(await visit(page, url, storage))).toEqual({ text: 'saved', count: 1 });
    });

    test('damaged text is reported and kept', async ({ page, url, problems }) => {
      problems.expect(/could not load "note": its text is damaged/);
      await page.goto(url);
      await page.evaluate((storage) => storageNamed(storage).setItem('note', '{oops'), storage);
      await visit(page, url, storage);
      await expectOutput(page, 'default');
      await save(page, { text: 'new' });

      await visit(page, url, storage);
      await expectOutput(page, 'new');
      expect(await storedText(page, storage, 'note.backup')).toBe('{oops');
    });

    test('clear removes the saved value', async ({ page, url }) => {
      await save(await visit(page, url, storage), { text: 'saved' });
      await page.evaluate(() => note.clear());
      await visit(page, url, storage);
      await expectOutput(page, 'default');
    });

    test('two stores on one key agree, in two copies of the library', async ({ page, url }) => {
      await visit(page, url, storage);
      await page.evaluate(async (storage) => {
        await import('/page.js?second-copy');
        await (globalThis.twin = keep(storage)).ready;
      }, storage);
      await write(page, { text: 'first' });
      await expectOutput(page, 'first', 'first');

      const values = await page.evaluate(async () => {
        note.write({ count: 1 });
        twin.write({ text: 'second' });
        await Promise.all([note.flush(), twin.flush()]);
        return [note.store.get(), twin.store.get()];
      });
      values.push(await valueIn(await visit(page, url, storage)));
      expect(values).toEqual(Array(3).fill({ text: 'second', count: 1 }));
    });
  });
}

test('text in the default database of idb-keyval is adopted', async ({ page, url }) => {
  await page.goto(url);
  await page.evaluate(async () => {
    const opening = indexedDB.open('keyval-store');
    opening.onupgradeneeded = () =>
      opening.result
        .createObjectStore('keyval')
        .put('{"state":{"text":"old"},"version":0}', 'note');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    await keep('IndexedDB', { storage: indexedDbStorage('keyval-store') }).ready;
  });
  await expectOutput(page, 'old');
});
