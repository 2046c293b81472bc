import { expect, expectOutput } from '@crosstore/browser-kit';
import { closeTab, keep, openTabs, save, test, valueIn, visit } from './site';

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

    for (const tab of tabs) await tab.close();
    const missingInNewTab = async () => {
      const tab = await openRows(context, url, storage);
      const keys = new Set(await tab.evaluate(() => list.rows.keys.get()));
      await tab.close();
      return [added.filter((id) => !keys.has(id)), keys.size];
    };
    await expect.poll(missingInNewTab, { timeout: 120_000 }).toEqual([[], rows + added.length]);
  });
}

// A small value is saved whole, and a large one as change records.
const BULK = { small: '', large: 'x'.repeat(100_000) };

for (const storage of ['localStorage', 'IndexedDB']) {
  for (const [size, bulk] of Object.entries(BULK)) {
    test.describe(`a ${size} value in ${storage}`, () => {
      test('three tabs each make 100 exclusive increments, and end on 300', async ({
        context,
        url,
      }) => {
        test.setTimeout(600_000);
        const tabs = await openTabs(context, url, storage, 3);
        await save(tabs[0], { bulk });
        const countUp = async () => {
          const increment = () => {
            note.write(({ count }) => ({ count: count + 1 }));
            return note.store.get().count;
          };
          const counts = [];
          while (counts.length < 100) counts.push(await note.exclusive(increment));
          return counts;
        };
        const counts = await Promise.all(tabs.map((tab) => tab.evaluate(countUp)));
        expect(counts.flat().sort((a, b) => a - b)).toEqual(
          Array.from({ length: 300 }, (_, index) => index + 1),
        );
        for (const tab of tabs)
          await expect.poll(() => tab.evaluate(() => note.store.get().count)).toBe(300);
        expect((await valueIn(await visit(tabs[0], url, storage))).count).toBe(300);
      });

      test('three tabs that add an item and close at once lose nothing', async ({
        context,
        page,
        url,
      }) => {
        await save(await visit(page, url, storage), { bulk, items: [] });
        // No tab stays open to repair anything.
        await page.goto(url);
        const tabs = await openTabs(context, url, storage, 3);
        const addItem = ([moment, item]) => {
          while (Date.now() < moment);
          note.write(({ items }) => ({ items: [...items, item] }));
        };
        const moment = Date.now() + 100;
        await Promise.all(
          tabs.map((tab, index) =>
            tab.evaluate(addItem, [moment, index]).then(() => closeTab(tab)),
          ),
        );
        const itemsInNewVisit = async () =>
          (await valueIn(await visit(page, url, storage))).items.sort();
        await expect.poll(itemsInNewVisit).toEqual([0, 1, 2]);
      });

      test('a sign-out holds while another tab writes on every frame', async ({ context, url }) => {
        const [leaving, busy] = await openTabs(context, url, storage);
        await save(leaving, { bulk, text: 'SECRET' });
        await expectOutput(busy, 'SECRET');
        await busy.evaluate(() => {
          globalThis.frame = 0;
          globalThis.lastFrame = Infinity;
          const draw = () => {
            note.write({ count: ++frame });
            if (frame < lastFrame) requestAnimationFrame(draw);
          };
          draw();
        });
        const frameInBusyTab = () => busy.evaluate(() => frame);
        await expect.poll(frameInBusyTab).toBeGreaterThan(5);

        await leaving.evaluate(() => note.signOut());
        await expectOutput(busy, 'default');
        const count = await busy.evaluate(() => (lastFrame = frame + 10));
        await expect.poll(frameInBusyTab).toBe(count);
        await busy.evaluate(() => note.flush());

        const signedOut = { text: 'default', count };
        for (const tab of [leaving, busy]) await expect.poll(() => valueIn(tab)).toEqual(signedOut);
        const keysWithToken = async () =>
          (await leaving.evaluate(() => allStored())).flatMap(([key, text]) =>
            text.includes('SECRET') ? key : [],
          );
        await expect.poll(keysWithToken).toEqual([]);
        expect(await valueIn(await visit(leaving, url, storage))).toEqual(signedOut);
      });

      test('a reload 50 ms after an edit keeps it', async ({ page, url }) => {
        await save(await visit(page, url, storage), { bulk });
        for (const options of [{}, { debounce: 200 }]) {
          const text = `edited with ${JSON.stringify(options)}`;
          await visit(page, url, storage, options);
          await Promise.all([
            page.waitForNavigation(),
            page.evaluate((text) => {
              note.write({ text });
              setTimeout(() => location.reload(), 50);
            }, text),
          ]);
          await keep(page, storage);
          await expectOutput(page, text);
        }
      });
    });
  }
}
