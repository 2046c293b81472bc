// Each person has a browser profile of their own, and so their own focus, network and storage.

import { expect, startExample, test as base } from '@crosstore/browser-kit';
import { boardOn } from './board';

const [NOTES, EMPTY, IMPORT] = [
  'Write the release notes',
  'Draw the empty states',
  'Import from CSV',
];
const [BILLING, PRICING] = ['Test yearly billing', 'Shorten the pricing page'];

for (const framework of ['react', 'vue']) {
  const test = base.extend<{ site: any; a: any; b: any }>({
    async site({}, use) {
      const site = await startExample(new URL('..', import.meta.url));
      await use(site);
      await site.stop();
    },
    a: ({ browser, problems, site }, use) => visit(browser, problems, site, use),
    b: ({ browser, problems, site }, use) => visit(browser, problems, site, use),
  });

  async function visit(browser, problems, site, use) {
    const context = await browser.newContext();
    problems.watch(context);
    const page = await context.newPage();
    await page.goto(`${site.url}/${framework}/`);
    const board = boardOn(page);
    await expect(board.status).toContainText('Live');
    await use({ ...board, page });
    await context.close();
  }

  test.describe(framework, () => {
    test('offline edits outlive a removal that is undone', async ({ a, b }) => {
      await a.setOnline(false);
      await a.rename(IMPORT, 'Import from Excel');
      await b.press(IMPORT, 'Remove');
      await b.undo();
      await a.setOnline(true);
      for (const board of [a, b]) {
        await expect.poll(() => board.titles('To do')).toEqual([NOTES, EMPTY, 'Import from Excel']);
      }
    });

    test('two renames are both offered, made offline or while typing', async ({ a, b }) => {
      const choices = ({ clashes }) => clashes.getByRole('button');
      await a.setOnline(false);
      await a.rename(IMPORT, 'By A');
      await b.rename(IMPORT, 'By B');
      await a.setOnline(true);
      for (const board of [a, b]) await expect(choices(board)).toHaveCount(2);
      const dropped = (await a.titles('To do')).includes('By A') ? 'By B' : 'By A';
      await a.button(dropped).press('Enter');
      await expect(a.page.locator('.card:focus-within')).toHaveAccessibleName(dropped);
      await expect(b.card(dropped)).toBeVisible();
      await expect(choices(b)).toHaveCount(0);

      await a.title(NOTES).fill('Typed slowly');
      await b.rename(NOTES, 'Typed fast');
      await a.title('Typed fast').blur();
      await expect(choices(b)).toHaveText(['Typed slowly', 'Typed fast']);
    });

    test('two moves, or two teams, are both offered', async ({ a, b }) => {
      await a.setOnline(false);
      await a.press(BILLING, 'Move left');
      await b.press(BILLING, 'Move right');
      await a.card(BILLING).getByLabel('Team').selectOption('Design');
      await b.card(BILLING).getByLabel('Team').selectOption('Writing');
      await a.setOnline(true);
      for (const board of [a, b]) await expect(board.clashes).toHaveText([/Moved/, /two teams/]);
      await a.page.screenshot({ path: test.info().outputPath('clashes.png') });

      const lostColumn = (await a.titles('Done')).includes(BILLING) ? 'To do' : 'Done';
      const team = await a.card(BILLING).getByLabel('Team').inputValue();
      const lostTeam = team === 'Design' ? 'Writing' : 'Design';
      await a.button(lostColumn).click();
      await expect.poll(() => b.titles(lostColumn)).toContain(BILLING);
      await b.button(lostTeam).click();
      await expect(a.card(BILLING).getByLabel('Team')).toHaveValue(lostTeam);
      for (const board of [a, b]) await expect(board.clashes).toHaveCount(0);

      // An edit that follows another is no clash, and can be undone.
      await a.card(BILLING).getByLabel('Team').selectOption('Build');
      await expect(b.card(BILLING).getByLabel('Team')).toHaveValue('Build');
      await expect(b.clashes).toHaveCount(0);
      await a.undo();
      await expect(b.card(BILLING).getByLabel('Team')).toHaveValue(lostTeam);
    });

    test('a removed card comes back and asks, if it was edited meanwhile', async ({ a, b }) => {
      await a.setOnline(false);
      await a.rename(NOTES, 'Renamed');
      await a.press(EMPTY, 'Move right');
      await a.press(IMPORT, 'Remove');
      for (const title of [NOTES, EMPTY, IMPORT]) await b.press(title, 'Remove');
      await a.setOnline(true);
      for (const board of [a, b]) await expect(board.clashes).toHaveText([/Removed/, /Removed/]);
      await a.page.screenshot({ path: test.info().outputPath('removed.png') });

      await a.press('Renamed', 'Keep the card');
      await b.press(EMPTY, 'Remove the card');
      for (const board of [a, b]) {
        await expect(board.clashes).toHaveCount(0);
        expect(await board.titles('To do')).toEqual(['Renamed']);
        expect(await board.titles('Doing')).toEqual([BILLING, PRICING]);
      }
    });

    test('titles that are being typed outlive a reload', async ({ a, b }) => {
      await a.add('Done', 'Added');
      await a.column('Doing').getByLabel('Add a card').fill('Half a new card');
      await a.title('Added').fill('Half a title');
      await a.page.reload();
      for (const board of [a, b]) await expect(board.card('Half a title')).toBeVisible();
      await expect(b.clashes).toHaveCount(0);
      await expect(a.column('Doing').getByLabel('Add a card')).toHaveValue('Half a new card');
      await expect(a.column('Done').getByLabel('Add a card')).toHaveValue('');
    });

    test('text and caret stay while somebody else moves the card', async ({ a, b }) => {
      await a.title(NOTES).fill('Wre');
      await a.page.keyboard.press('ArrowLeft');
      await b.press(NOTES, 'Move right');
      await expect.poll(() => a.titles('Doing')).toEqual([BILLING, PRICING, NOTES]);
      await a.page.keyboard.type('i');
      const corner = { x: 5, y: 5 };
      await b
        .card(NOTES)
        .dragTo(b.card(BILLING), { sourcePosition: corner, targetPosition: corner });
      await expect.poll(() => a.titles('Doing')).toEqual([NOTES, BILLING, PRICING]);
      await a.page.keyboard.type('t\n');
      await expect.poll(() => b.titles('Doing')).toEqual(['Write', BILLING, PRICING]);
    });

    test('two people on one page have a vote each', async ({ a, b }) => {
      await a.press(NOTES, 'Vote (0)');
      await b.press(NOTES, 'Vote (1)');
      await expect(a.button('Vote (2)')).toBeVisible();
      await a.undo();
      await expect(a.button('Vote (1)')).toHaveAttribute('aria-pressed', 'false');
      await b.page.reload();
      await expect(b.button('Vote (1)')).toHaveAttribute('aria-pressed', 'true');
    });

    test('a cut network shows, a drop lands in the gap, and no starter card flashes', async ({
      a,
      b,
      problems,
    }) => {
      problems.expect('WebSocket');
      await a.press(IMPORT, 'Remove');
      await a.page.context().setOffline(true);
      await expect(a.status).toContainText('Offline');

      const [column, lower] = [
        await a.column('Doing').boundingBox(),
        await a.card(PRICING).boundingBox(),
      ];
      await a.card(NOTES).dragTo(a.column('Doing'), {
        sourcePosition: { x: 5, y: 5 },
        targetPosition: { x: 50, y: lower.y - column.y - 4 },
      });
      await expect.poll(() => a.titles('Doing')).toEqual([BILLING, NOTES, PRICING]);
      await a.page.context().setOffline(false);
      await expect(a.status).toContainText('Live');
      await expect.poll(() => b.titles('Doing')).toEqual([BILLING, NOTES, PRICING]);

      await a.page.addInitScript(() => {
        const shown = ((window as any).shown = new Set());
        new MutationObserver(() => {
          for (const card of document.querySelectorAll('.card')) shown.add(card.ariaLabel);
        }).observe(document, { childList: true, subtree: true });
      });
      // Without the server, so that the cards come from the page's own copy.
      await a.page.routeWebSocket(/board/, (socket) => socket.close());
      await a.page.reload();
      await expect.poll(() => a.titles('Doing')).toEqual([BILLING, NOTES, PRICING]);
      expect(await a.page.evaluate(() => [...(window as any).shown])).not.toContain(IMPORT);
    });

    test('a double click acts on one card', async ({ a }) => {
      await a.card(NOTES).getByLabel('Move right').dblclick({ delay: 50 });
      expect(await a.titles('To do')).toEqual([EMPTY, IMPORT]);
      await a.card(EMPTY).getByLabel('Remove').dblclick({ delay: 50 });
      expect(await a.titles('To do')).toEqual([IMPORT]);
    });

    test('keyboard focus follows a card, and stays near one that is removed', async ({ a }) => {
      await a.card(NOTES).getByLabel('Move right').focus();
      for (const column of ['Doing', 'Done', 'Done']) {
        await a.page.keyboard.press('Enter');
        await expect.poll(() => a.titles(column)).toContain(NOTES);
        await expect(a.card(NOTES).getByLabel('Move right')).toBeFocused();
      }
      await a.card(EMPTY).getByLabel('Remove').press('Enter');
      await expect(a.card(IMPORT)).toBeFocused();
      await a.card(IMPORT).getByLabel('Remove').press('Enter');
      await expect(a.column('To do')).toBeFocused();
      for (let step = 0; step < 4; step++) await a.button('Undo').press('Enter');
      await expect(a.button('Undo')).toBeDisabled();
      await expect(a.button('Undo')).toBeFocused();
    });
  });
}
