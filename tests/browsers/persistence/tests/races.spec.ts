import { expect } from '@crosstore/browser-kit';
import { test } from './site';

const ROWS = 10_000;
const ROUNDS = 50;

async function openRows(context, url, storage) {
  const tab = await context.newPage();
  await tab.goto(url);
  await tab.evaluate((storage) => (globalThis.list = keepRows(storage)).ready, storage);
  return tab;
}

/** Spins until the agreed moment, since a timer in a background tab is late. */
function addAt([moment, id]) {
  while (Date.now() < moment);
  list.rows.put({ id, text: id });
  return list.flush();
}

for (const [storage, rows, rounds] of [
  ['localStorage', ROWS, ROUNDS],
  ['IndexedDB', ROWS, ROUNDS],
  ['an asynchronous storage', 100, 20],
] as const) {
  test(`two tabs add to ${rows} rows in ${storage} at once, ${rounds} times, and lose nothing`, async ({
    context,
    url,
  }) => {
    test.setTimeout(600_000);
    const first = await openRows(context, url, storage);
    await first.evaluate((length) => {
      list.rows.set(Array.from({ length }, (_, id) => ({ id, text: `row ${id}` })));
      return list.flush();
    }, rows);
    const tabs = [first, await openRows(context, url, storage)];
    await expect.poll(() => tabs[1].evaluate(() => list.rows.size.get())).toBe(rows);

    const added: string[] = [];
    for (let round = 0; round < rounds; round++) {
      const moment = Date.now() + 30;
      const ids = tabs.map((_, tab) => `${round} of tab ${tab}`);
      await Promise.all(tabs.map((tab, index) => tab.evaluate(addAt, [moment, ids[index]])));
      added.push(...ids);
    }

    // `localStorage` has no lock, so a tab repairs a clash when the storage event tells of it.
    if (storage !== 'localStorage') for (const tab of tabs) await tab.close();
    const missingInNewTab = async () => {
      const tab = await openRows(context, url, storage);
      const keys = new Set(await tab.evaluate(() => list.rows.keys.get()));
      await tab.close();
      return [added.filter((id) => !keys.has(id)), keys.size];
    };
    await expect.poll(missingInNewTab, { timeout: 120_000 }).toEqual([[], rows + added.length]);
  });
}
