import { expect } from '@crosstore/browser-kit';
import { expectShown, test, write } from './site';

async function openTabs(context, url, count, prepare = () => {}) {
  const tabs = [];
  while (tabs.length < count) {
    const tab = await context.newPage();
    await tab.goto(url);
    await tab.evaluate(prepare);
    await tab.evaluate(() => app.joinTabs());
    tabs.push(tab);
  }
  return tabs;
}

test('of three tabs one writes 1, then 2, and the others send nothing back', async ({
  context,
  origin,
}) => {
  const tabs = await openTabs(context, await origin(), 3);
  const [writer, ...readers] = tabs;
  // Whoever shows this write has had every hello that came before it.
  await write(tabs[2], { y: 1 });
  await expectShown(tabs, { x: 0, y: 1 });
  for (const tab of tabs) await tab.evaluate(() => (app.sent.length = 0));

  await write(writer, { x: 1 });
  await write(writer, { x: 2 });
  await expectShown(tabs, { x: 2, y: 1 });
  expect(await writer.evaluate(() => app.sent.length)).toBe(2);
  for (const tab of readers) expect(await tab.evaluate(() => app.sent)).toEqual([]);
});

/** Both write before either can hear the other: the second tab is written from the first's task. */
async function race(page, url, ours, theirs) {
  await page.goto(url);
  const [other] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate(() => void (window.other = open(location.href))),
  ]);
  await expectShown([other], { x: 0, y: 0 });
  for (const tab of [page, other]) await tab.evaluate(() => app.joinTabs());
  await page.evaluate(
    ([ours, theirs]) => (app.write(ours), window.other.app.write(theirs)),
    [ours, theirs],
  );
  return [page, other];
}

test(
  'two tabs that write different fields at the same moment end with both',
  { tag: '@chromium' },
  async ({ page, origin }) => {
    await expectShown(await race(page, await origin(), { x: 1 }, { y: 2 }), { x: 1, y: 2 });
  },
);

test(
  'two tabs that write one field at the same moment end the same',
  { tag: '@chromium' },
  async ({ page, origin }) => {
    const tabs = await race(page, await origin(), { x: 1, y: 1 }, { x: 2 });
    const distinct = async () =>
      new Set(await Promise.all(tabs.map((tab) => tab.locator('output').textContent())));
    await expect
      .poll(async () => [...(await distinct())])
      .toEqual([expect.stringMatching(/"x":[12],"y":1/)]);
  },
);

test('a late tab takes the state, also when its author has closed', async ({ context, origin }) => {
  const url = await origin();
  const [author, witness] = await openTabs(context, url, 2);
  await write(author, { x: 1 });
  await expectShown([witness], { x: 1, y: 0 });
  await author.close();
  const [late] = await openTabs(context, url, 1, () => app.write({ y: 2 }));
  await expectShown([witness, late], { x: 1, y: 2 });
});

test('a tab on another version is ignored and reported', async ({
  context,
  page,
  origin,
  problems,
}) => {
  problems.expect('ignores a peer on version 0');
  problems.expect('ignores a peer on version 2');
  const url = await origin();
  const old = await openTabs(context, url, 2);
  await page.goto(url);
  await page.evaluate(() => app.joinTabs({ version: 2 }));
  await write(page, { x: 1 });
  await write(old[0], { y: 2 });
  await expectShown(old, { x: 0, y: 2 });
  await expectShown([page], { x: 1, y: 0 });
});

test('tabs that also persist and undo agree, and the state outlives them', async ({
  context,
  origin,
}) => {
  const url = await origin();
  const tabs = await openTabs(context, url, 2, () => app.keep());
  await Promise.all([write(tabs[0], { x: 1 }), write(tabs[1], { y: 2 })]);
  await expectShown(tabs, { x: 1, y: 2 });
  await tabs[0].evaluate(() => app.history.undo());
  await expectShown(tabs, { x: 0, y: 2 });

  for (const tab of tabs) await tab.close();
  const next = await openTabs(context, url, 1, () => app.keep());
  await expectShown(next, { x: 0, y: 2 });
});

test('a synced tab takes in what a tab without sync saves, and tells its peers', async ({
  context,
  page,
  origin,
}) => {
  const url = await origin();
  const saving = await openTabs(context, url, 1, () => app.keep());
  const peers = await openTabs(context, url, 1);
  await page.goto(url);
  await page.evaluate(() => (app.keep(), app.write({ x: 1 })));
  await expectShown([...saving, ...peers], { x: 1, y: 0 });
});
