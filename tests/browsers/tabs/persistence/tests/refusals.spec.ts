import { expect, expectOutput } from '@crosstore/browser-kit';
import { keep, save, STORAGES, storedText, test, visit, WEB_STORAGES, write } from './site';

/** Leaves a web storage no room for one more character. */
function fill(page, storage) {
  return page.evaluate((name) => {
    const storage = storageNamed(name);
    let filler = '';
    for (let size = 2 ** 24; size >= 1; size /= 2) {
      try {
        storage.setItem('filler', filler + 'x'.repeat(size));
        filler += 'x'.repeat(size);
      } catch {
        // Half as much may fit.
      }
    }
  }, storage);
}

for (const storage of STORAGES) {
  // Only Chromium lets a test lower the quota of IndexedDB.
  const tag = storage === 'IndexedDB' ? '@chromium' : [];
  test(
    `a full ${storage} keeps the old text, and the page working`,
    { tag },
    async ({ page, url }) => {
      await page.goto(url);
      if (storage === 'IndexedDB') {
        const devtools = await page.context().newCDPSession(page);
        await devtools.send('Storage.overrideQuotaForOrigin', {
          origin: url,
          quotaSize: 1_000_000,
        });
      }
      await page.evaluate((storage) => {
        globalThis.errors = [];
        globalThis.note = globalThis.keep(storage, { onError: (error) => errors.push(error) });
      }, storage);
      await save(page, { text: 'saved' });
      const saved = await storedText(page, storage);

      await page.evaluate(() => {
        // Random, since IndexedDB compresses.
        const bulk = Array.from({ length: 600_000 }, () => Math.random().toString(36)).join('');
        note.write({ text: 'too much', bulk });
      });
      await expectOutput(page, 'too much');
      await expect.poll(() => page.evaluate(() => note.status.get())).toBe('error');
      await expect(save(page, { count: 1 })).rejects.toThrow('the storage is full');
      expect(await page.evaluate(() => errors.map(({ cause }) => cause.name))).toEqual([
        'QuotaExceededError',
      ]);
      expect(await storedText(page, storage)).toBe(saved);

      await save(page, { text: 'fits', bulk: '' });
      expect(await page.evaluate(() => note.status.get())).toBe('ready');
      await visit(page, url, storage);
      await expectOutput(page, 'fits');
    },
  );
}

for (const storage of WEB_STORAGES) {
  test(`damaged text stays in a ${storage} too full for its backup`, async ({
    page,
    url,
    problems,
  }) => {
    problems.expect(/its text is damaged/);
    problems.expect(/must be backed up first, but the storage is full/);
    // Longer than what would replace it, so the save itself would fit.
    const damaged = '{oops'.padEnd(500);
    await page.goto(url);
    await page.evaluate(
      ([name, text]) => storageNamed(name).setItem('note', text),
      [storage, damaged],
    );
    await fill(page, storage);
    await keep(page, storage);
    await expect(save(page, { text: 'new' })).rejects.toThrow('backed up first');
    expect(await storedText(page, storage)).toBe(damaged);

    await page.evaluate((name) => (storageNamed(name).removeItem('filler'), note.flush()), storage);
    expect(await storedText(page, storage, 'note.backup')).toBe(damaged);
    expect(await storedText(page, storage)).toContain('"new"');
  });
}

for (const storage of ['localStorage', 'IndexedDB']) {
  test(
    `a sandboxed frame that is denied ${storage} works`,
    { tag: '@chromium' },
    async ({ page, url, problems }) => {
      problems.expect(/could not load "note": the storage failed/);
      await page.goto(url);
      await page.setContent(`<iframe name="widget" sandbox="allow-scripts" src="${url}"></iframe>`);
      const frame = page.frame('widget')!;
      await keep(frame, storage);
      await write(frame, { text: 'in memory' });
      await expectOutput(frame, 'in memory');
      expect(await frame.evaluate(() => note.status.get())).toBe('error');
    },
  );
}
