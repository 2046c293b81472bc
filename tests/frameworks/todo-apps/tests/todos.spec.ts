import { expect } from '@crosstore/browser-kit';
import { readFileSync } from 'node:fs';
import { test, TodoApp } from './todo-app';

test('adds, edits, toggles, filters and removes', async ({ app }) => {
  await expect(app.emptyMessage).toHaveText(/Nothing to do yet/);
  await app.add('Milk', '   ', '<b>Tea</b>', 'Milk');
  await expect(app.rows).toHaveText(['Milk', '<b>Tea</b>', 'Milk']);
  await app.control('Remove Milk').first().click();

  await app.edit('Milk', ' Oat milk ', 'Enter');
  await app.edit('Oat milk', 'Cancelled', 'Escape');
  await app.edit('Oat milk', ' ', 'Enter');
  await app.edit('<b>Tea</b>', 'Tea', 'Tab');
  await expect(app.rows).toHaveText(['Tea', 'Oat milk']);

  await app.control('Tea').check();
  await expect(app.status).toHaveText('1 of 2 done');
  await app.tool('Active').click();
  await expect(app.rows).toHaveText(['Oat milk']);
  await app.control('Oat milk').click();
  await expect(app.emptyMessage).toHaveText('All done.');
  await app.tool('Done').click();
  await app.control('Tea').click();
  await expect(app.rows).toHaveText(['Oat milk']);

  await app.tool('Clear done').click();
  await app.tool('All').click();
  await expect(app.rows).toHaveText(['Tea']);
});

test('works by keyboard alone, and keeps the focus in its place', async ({ app, page }) => {
  await app.control('New todo').waitFor();
  await app.press('Tab', 'A', 'Enter', 'B', 'Enter', 'Tab', 'Tab', 'ArrowRight');
  await expect(page.getByRole('radio', { name: 'Active' })).toBeChecked();
  await app.press('ArrowLeft', 'Tab', 'Tab', 'Tab', 'Space');
  await expect(page.getByRole('checkbox', { name: 'B' })).toBeChecked();

  await app.press('Tab', 'Enter');
  await expect(app.control('Todo text')).toBeFocused();
  await app.press('2', 'Enter');
  await expect(app.control('Edit B2')).toBeFocused();
  await app.press('Enter', '3', 'Escape');
  await expect(app.control('Edit B2')).toBeFocused();
  await app.press('Enter', '4', 'Tab');
  await expect(app.control('Remove B24')).toBeFocused();

  await app.press('Enter');
  await expect(app.rows).toHaveText(['A']);
  await expect(app.control('A')).toBeFocused();
});

test('focus goes to a neighbour when its row leaves, and at last to the filter', async ({
  app,
}) => {
  await app.add('D', 'C', 'B', 'A');
  await app.tool('Active').click();
  await app.control('Remove B').press('Enter');
  await expect(app.control('C')).toBeFocused();
  await app.control('D').press('Space');
  await expect(app.control('C')).toBeFocused();
  await app.press('Space');
  await expect(app.control('A')).toBeFocused();
  await app.press('Space');
  await expect(app.page.getByRole('radio', { name: 'Active' })).toBeFocused();
});

test('a double click acts on one row', async ({ app }) => {
  await app.add('D', 'C', 'B', 'A');
  await app.control('Remove A').dblclick({ delay: 50 });
  await expect(app.rows).toHaveText(['B', 'C', 'D']);
  await app.tool('Active').click();
  await app.control('B').dblclick({ delay: 50 });
  await expect(app.rows).toHaveText(['C', 'D']);
  await expect(app.status).toHaveText('1 of 3 done');
});

test('says so for as long as saving fails', async ({ app, page, problems }) => {
  problems.expect(/Crosstore.*"todos"/);
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`${size}`, 'x'.repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  const warning = page.locator('[role=alert]');
  await expect(warning).toBeEmpty();
  await app.add('Milk');
  await expect(warning).toContainText('could not save');
  await page.screenshot({ path: test.info().outputPath('warning.png') });

  await page.evaluate(() => localStorage.clear());
  await app.add('Tea');
  await expect(warning).toBeEmpty();
  await page.reload();
  await expect(app.rows).toHaveText(['Tea', 'Milk']);
});

test('the filter is in the URL, and each tab has its own', async ({ app, page, context }) => {
  const other = new TodoApp(await context.newPage());
  await other.page.goto(`${page.url()}?show=Nonsense`);
  await app.tool('Done').click();
  await expect(page).toHaveURL(/\?show=Done$/);
  await app.add('Milk');
  await expect(other.rows).toHaveText(['Milk']);
  await expect(other.page.getByRole('radio', { name: 'All' })).toBeChecked();
  await page.reload();
  await expect(page.getByRole('radio', { name: 'Done' })).toBeChecked();
});

test('Back returns to the filter before', async ({ app, page }) => {
  await app.add('Milk');
  await app.tool('Active').click();
  await app.tool('Done').click();
  await expect(app.rows).toHaveCount(0);
  for (const name of ['Active', 'All']) {
    await page.goBack();
    await expect(page.getByRole('radio', { name })).toBeChecked();
    await expect(app.rows).toHaveText(['Milk']);
  }
});

// Playwright turns the back/forward cache off, so the page loads anew.
test('after leaving and coming Back, the page shows what the stores hold', async ({
  app,
  page,
}) => {
  await app.add('Bread', 'Tea', 'Milk');
  await app.control('Milk').check();
  await app.control('New todo').fill('Half typed');
  const address = page.url();
  await page.goto(`${address}?show=Active`);
  await app.add('Jam');
  await page.goBack();

  await expect(app.rows).toHaveText(['Jam', 'Milk', 'Tea', 'Bread']);
  await expect(page.locator('.todo :checked')).toHaveAccessibleName('Milk');
  await expect(app.control('New todo')).toHaveValue('');
});

test('opens what release 358a7d8 stored, and keeps a sample that was rewritten then', async ({
  app,
  page,
}) => {
  const stored = readFileSync(new URL('stored-by-358a7d8.fixture.txt', import.meta.url), 'utf8');
  await page.evaluate((text) => Object.assign(localStorage, JSON.parse(text)) && null, stored);
  await page.reload();
  await expect(app.rows).toHaveText(['Milk', 'Answer letter 1', 'Read it first']);
  await expect(app.control('Milk')).toBeChecked();
  await app.tool('Remove sample rows').click();
  await expect(app.rows).toHaveText(['Milk', 'Read it first']);
});

test('the click that ends the edit of a long todo reaches the row below', async ({ app }) => {
  const long = 'A todo of several lines. '.repeat(8).trim();
  await app.add('Milk', long);
  await app.control(`Edit ${long}`).click();
  await app.control('Todo text').fill(`${long} ${long}`);
  await app.control('Milk').click();
  await expect(app.status).toHaveText('1 of 2 done');
  await expect(app.rows).toHaveText([`${long} ${long}`, 'Milk']);
});

test('survives a reload, and another tab follows', async ({ app, page, context }) => {
  await app.add('Milk', 'Tea');
  await app.tool('Active').click();
  await app.control('Tea').click();
  await page.reload();
  await expect(app.rows).toHaveText(['Milk']);
  await expect(app.status).toHaveText('1 of 2 done');

  const other = new TodoApp(await context.newPage());
  await other.page.goto(page.url());
  await other.edit('Milk', 'Oat milk', 'Enter');
  await expect(app.rows).toHaveText(['Oat milk']);
});

test('a row may be removed in another tab while it is being edited', async ({ app, context }) => {
  await app.add('Milk', 'Tea');
  await app.page.reload();
  const other = new TodoApp(await context.newPage());
  await other.page.goto(app.page.url());

  await app.control('Edit Milk').click();
  await app.control('Todo text').fill('Oat milk');
  await other.control('Remove Milk').click();
  await expect(app.page.locator('.todo')).toHaveCount(1);
  await expect(app.control('Tea')).toBeFocused();
  await app.add('Bread');
  await expect(app.rows).toHaveText(['Bread', 'Tea']);
});

test("an editor in which nothing was typed leaves another tab's rename", async ({
  app,
  context,
}) => {
  await app.add('Milk');
  const other = new TodoApp(await context.newPage());
  await other.page.goto(app.page.url());

  await app.control('Edit Milk').click();
  await other.edit('Milk', 'Oat milk', 'Enter');
  await expect(app.control('Remove Oat milk')).toBeAttached();
  await expect(app.control('Todo text')).toHaveValue('Milk');
  await app.control('New todo').click();
  await expect(app.rows).toHaveText(['Oat milk']);
});

test('loads 10,000 rows, where an edit touches one', async ({ app, page }) => {
  test.slow();
  await app.add('Mine');
  await app.tool('Load 10,000 rows').click();
  await expect(app.status).toHaveText('2,500 of 10,001 done');
  await expect(app.rows).toHaveCount(10_001);

  const touched = await page.locator('.todos').evaluateHandle((list) => {
    const rows = new Set();
    new MutationObserver((records) => {
      for (const { target } of records) {
        rows.add((target instanceof Element ? target : target.parentElement)?.closest('li'));
      }
    }).observe(list, { subtree: true, childList: true, attributes: true, characterData: true });
    return rows;
  });
  await app.edit('Shelve book 2', 'Read it first', 'Enter');
  await app.control('Read it first').check();
  await expect(app.status).toHaveText('2,501 of 10,001 done');
  expect(await touched.evaluate((rows) => rows.size)).toBe(1);

  await page.reload();
  await expect(app.control('Read it first')).toBeChecked();
  await app.tool('Remove sample rows').click();
  await expect(app.rows).toHaveText(['Mine', 'Read it first']);
  await app.tool('Load 10,000 rows').click();
  await expect(app.status).toHaveText('2,501 of 10,001 done');
});
