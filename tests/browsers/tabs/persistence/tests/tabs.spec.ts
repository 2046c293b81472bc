import { expect, expectOutput } from '@crosstore/browser-kit';
import {
  AN_HOUR,
  closeTab,
  openTabs,
  save,
  storedText,
  test,
  valueIn,
  visit,
  STORAGES,
  write,
} from './site';

test.describe('two tabs', () => {
  test('on localStorage follow each other, and never echo', async ({ context, url }) => {
    const [writer, reader] = await openTabs(context, url, 'localStorage');
    await reader.evaluate(() => {
      const { setItem } = Storage.prototype;
      globalThis.saves = [];
      Storage.prototype.setItem = function (...args) {
        saves.push(args[0]);
        setItem.apply(this, args);
      };
    });
    for (const text of ['one', 'two']) {
      await write(writer, { text });
      await expectOutput(reader, text);
    }
    expect(await reader.evaluate(() => note.flush().then(() => saves))).toEqual([]);

    await write(reader, { text: 'three' });
    await expectOutput(writer, 'three');
    expect(await reader.evaluate(() => saves)).toEqual([
      'note',
      expect.stringMatching(/^note\.change\./),
    ]);

    await writer.evaluate(() => note.clear());
    await expectOutput(reader, 'default');
  });

  test('that write to localStorage at once end on what is stored', async ({ context, url }) => {
    const tabs = await openTabs(context, url, 'localStorage');
    const keepWriting = async (text) => {
      // A message ends the task. A timer would too, but takes a second in a hidden tab.
      const { port1, port2 } = new MessageChannel();
      for (let count = 1; count <= 100; count++) {
        note.write({ text, count });
        await new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(null)));
      }
    };
    await Promise.all(tabs.map((tab, index) => tab.evaluate(keepWriting, `tab ${index}`)));
    const late = await context.newPage();
    await expect(async () => {
      const stored = await valueIn(await visit(late, url, 'localStorage'));
      expect(await Promise.all(tabs.map(valueIn))).toEqual([stored, stored]);
      expect(stored.count).toBe(100);
    }).toPass();
  });

  test('on sessionStorage keep apart', async ({ context, url }) => {
    const tabs = await openTabs(context, url, 'sessionStorage');
    for (const [index, tab] of tabs.entries()) await save(tab, { text: `tab ${index}` });
    for (const [index, tab] of tabs.entries()) {
      await visit(tab, url, 'sessionStorage');
      await expectOutput(tab, `tab ${index}`);
    }
  });

  test('on IndexedDB hear of a save and of a clear(), with no sync', async ({ context, url }) => {
    const [first, second] = await openTabs(context, url, 'IndexedDB');
    await save(first, { text: 'first' });
    await expectOutput(second, 'first');
    await save(second, { count: 2 });
    await expect.poll(() => valueIn(first)).toEqual({ text: 'first', count: 2 });
    await first.evaluate(() => note.clear());
    await expectOutput(second, 'default');
  });

  for (const storage of ['localStorage', 'IndexedDB']) {
    test(`an old one leaves newer data in ${storage} alone`, async ({ context, url, problems }) => {
      problems.expect(/at version 1, and this code at version 0/);
      const old = await visit(await context.newPage(), url, storage);
      const updated = await visit(await context.newPage(), url, storage, { version: 1 });
      await save(updated, { text: 'newer' });
      await expect.poll(() => storedText(old, storage)).toContain('newer');
      await expect(save(old, { text: 'older' })).rejects.toThrow('at version 1');
      expect(await storedText(old, storage)).toContain('newer');
    });
  }
});

/** As slow as a large value or a busy machine. Firefox aborts such a save in `pagehide`. */
function slowDownLocalStorage() {
  const { setItem } = Storage.prototype;
  Storage.prototype.setItem = function (...args) {
    for (const end = Date.now() + 100; Date.now() < end;);
    setItem.apply(this, args);
  };
}

test('closing a tab whose save still waits for IndexedDB keeps the edit', async ({
  page,
  context,
  url,
}) => {
  await save(await visit(page, url, 'IndexedDB'), { text: 'flushed' });
  const other = await context.newPage();
  await other.goto(url);
  await other.evaluate(async () => {
    const opening = indexedDB.open('crosstore');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const table = opening.result.transaction('keyval', 'readwrite').objectStore('keyval');
    const keepBusy = () => (table.count().onsuccess = () => globalThis.isDone || keepBusy());
    keepBusy();
  });
  await page.evaluate(slowDownLocalStorage);
  await write(page, { text: 'pending' });
  await closeTab(page);
  await other.evaluate(() => (globalThis.isDone = true));
  await expect
    .poll(async () => (await valueIn(await visit(other, url, 'IndexedDB'))).text)
    .toBe('pending');
});

test.describe('during a debounce', () => {
  async function leavePending(page, url, storage) {
    await visit(page, url, storage, { debounce: AN_HOUR });
    await save(page, { text: 'flushed' });
    await write(page, { text: 'pending' });
    expect(await storedText(page, storage)).toContain('flushed');
  }

  for (const storage of STORAGES) {
    test(`a reload saves to ${storage}`, async ({ page, url }) => {
      await leavePending(page, url, storage);
      await visit(page, url, storage);
      await expectOutput(page, 'pending');
    });
  }

  test('closing the tab saves to localStorage', async ({ page, context, url }) => {
    await leavePending(page, url, 'localStorage');
    await page.evaluate(slowDownLocalStorage);
    await page.close({ runBeforeUnload: true });
    const next = await context.newPage();
    // The tab may still be closing, so each attempt is a new visit.
    await expect(async () => {
      expect((await valueIn(await visit(next, url, 'localStorage'))).text).toBe('pending');
    }).toPass({ timeout: 20_000 });
  });

  test('closing the tab keeps an edit that IndexedDB has not taken', async ({
    page,
    context,
    url,
  }) => {
    await leavePending(page, url, 'IndexedDB');
    await closeTab(page);
    const next = await context.newPage();
    await expect
      .poll(async () => (await valueIn(await visit(next, url, 'IndexedDB'))).text)
      .toBe('pending');
  });

  test('a tab that is hidden before it closes saves to IndexedDB', async ({
    page,
    context,
    url,
  }) => {
    await leavePending(page, url, 'IndexedDB');
    // Playwright keeps every page visible.
    await page.evaluate(() => {
      Object.defineProperty(document, 'visibilityState', { value: 'hidden' });
      document.dispatchEvent(new Event('visibilitychange'));
    });
    await expect.poll(() => storedText(page, 'IndexedDB')).toContain('pending');
    await page.close();
    const next = await visit(await context.newPage(), url, 'IndexedDB');
    await expectOutput(next, 'pending');
  });
});
