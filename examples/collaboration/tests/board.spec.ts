import { expect, startExample, test } from '@crosstore/browser-kit';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { WebSocket } from 'ws';
import { boardOn } from './board';

let site, react, vue;

test.beforeEach(async ({ page }) => {
  site = await startExample(new URL('..', import.meta.url));
  await page.setViewportSize({ width: 1440, height: 800 });
  await page.goto(site.url);
  react = boardOn(page.getByTitle('React device').contentFrame());
  vue = boardOn(page.getByTitle('Vue device').contentFrame());
  for (const board of [react, vue]) await board.setOnline(true);
});

test.afterEach(async ({ page }) => {
  // First, or the page would log that it lost the server.
  await page.close();
  await site.stop();
});

test('each page shows what the other does', async () => {
  for (const [from, to, title] of [
    [react, vue, '<b>One</b>'],
    [vue, react, 'Two'],
  ]) {
    await from.add('To do', 'Draft');
    await from.rename('Draft', title);
    await from.card(title).getByLabel('Team').selectOption('Design');
    await expect(to.card(title).getByLabel('Team')).toHaveValue('Design');
    await from.press(title, 'Move right');
    await expect.poll(() => to.titles('Doing')).toContain(title);
    const corner = { x: 5, y: 5 };
    await from
      .card(title)
      .dragTo(from.card('Choose the app icon'), { sourcePosition: corner, targetPosition: corner });
    await expect.poll(() => to.titles('Done')).toEqual([title, 'Choose the app icon']);
    await from.press(title, 'Remove');
    await expect(to.card(title)).toHaveCount(0);
  }
});

test('edits on both sides merge when a page comes back online', async () => {
  await expect(react.people).toHaveCount(2);
  await vue.setOnline(false);
  await expect(react.people).toHaveCount(1);
  await react.add('Done', 'Book the venue');
  await react.press('Import from CSV', 'Vote');
  await react.press('Import from CSV', 'Move right');
  await vue.add('Done', 'Order stickers');
  await vue.press('Import from CSV', 'Vote');
  await vue.rename('Import from CSV', 'Import from Excel');
  await expect(vue.card('Book the venue')).toHaveCount(0);
  await expect(react.card('Order stickers')).toHaveCount(0);

  await vue.setOnline(true);
  for (const board of [react, vue]) {
    await expect.poll(() => board.titles('Doing')).toContain('Import from Excel');
    await expect.poll(() => board.titles('Done')).toHaveLength(3);
    await expect(board.card('Import from Excel').getByLabel('Vote (2)')).toBeVisible();
    await expect(board.people).toHaveCount(2);
  }
  expect(await vue.titles('Done')).toEqual(await react.titles('Done'));
});

test('a page that comes back online sees who is there at once', async ({ page }) => {
  // With the date held, nobody renews their presence, which would hide the fault in time.
  await page.clock.setFixedTime(Date.now());
  await page.reload();
  await expect(vue.people).toHaveCount(2);
  await vue.setOnline(false);
  await expect(vue.people).toHaveCount(1);
  await vue.setOnline(true);
  for (const board of [react, vue]) await expect(board.people).toHaveCount(2);
});

test('a page that closes is gone at once, also after it has been offline', async ({ page }) => {
  const tab = await page.context().newPage();
  await tab.goto(new URL('vue/', page.url()).href);
  await boardOn(tab).setOnline(false);
  await boardOn(tab).setOnline(true);
  await expect(react.people).toHaveCount(3);
  await tab.goto('about:blank');
  await expect(react.people).toHaveCount(2);
});

test("undo leaves the other page's edit alone", async () => {
  await react.add('Done', 'Mine');
  await vue.add('Done', 'Yours');
  await expect(react.card('Yours')).toBeVisible();
  await react.undo();
  await expect.poll(() => vue.titles('Done')).toEqual(['Choose the app icon', 'Yours']);
});

test('an offline edit outlives a reload, and reaches a newcomer', async ({
  page,
  browser,
  problems,
}) => {
  await vue.setOnline(false);
  await vue.add('Done', 'Written on the train');
  await vue.press('Choose the app icon', 'Remove');
  // A read waits for the writes before it.
  await page.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.open('board-Vue');
        request.onsuccess = () => {
          request.result.transaction('updates').objectStore('updates').count().onsuccess = resolve;
        };
      }),
  );
  await page.reload();
  await expect.poll(() => react.titles('Done')).toEqual(['Written on the train']);

  const context = await browser.newContext();
  problems.watch(context);
  const newcomer = await context.newPage();
  await newcomer.goto(`${site.url}/react/`);
  await expect.poll(() => boardOn(newcomer).titles('Done')).toEqual(['Written on the train']);
  await context.close();
});

test('opens a board that was stored in the previous shape', async ({ page }) => {
  const update = readFileSync(new URL('cards-2.fixture.txt', import.meta.url), 'utf8');
  await page.evaluate(
    (bytes) =>
      new Promise((resolve) => {
        const request = indexedDB.open('board-Vue');
        request.onsuccess = () => {
          const transaction = request.result.transaction('updates', 'readwrite');
          transaction.objectStore('updates').add(new Uint8Array(bytes));
          transaction.oncomplete = resolve;
        };
      }),
    [...Buffer.from(update, 'base64')],
  );
  await page.reload();
  await expect(vue.card('Book the venue').getByLabel('Vote (1)')).toBeVisible();
  await vue.add('Done', 'Added since');
  await expect(react.card('Added since')).toBeVisible();

  await page.reload();
  for (const board of [react, vue]) {
    await expect(board.status).toContainText('Live');
    expect(await board.titles('To do')).toEqual(['Write the changelog', 'Draw the empty states']);
    expect(await board.titles('Done')).toEqual([
      'Choose the app icon',
      'Book the venue',
      'Added since',
    ]);
    await expect(board.clashes).toHaveCount(0);
  }
});

test('the server turns away a page from another origin', async () => {
  const socket = new WebSocket(`${site.url.replace('http', 'ws')}/board`, {
    origin: 'http://127.0.0.1',
  });
  const [error] = await once(socket, 'error');
  expect(error.message).toContain('401');
});
