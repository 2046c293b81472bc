import { expect } from '@crosstore/browser-kit';
import type { FrameLocator, Page } from '@playwright/test';

/** One device's board, as its user sees it. */
export function boardOn(page: Page | FrameLocator) {
  const column = (name: string) => page.getByRole('region', { name, exact: true });
  const card = (name: string) => page.getByRole('listitem', { name, exact: true });
  return {
    column,
    card,
    people: page.getByRole('list', { name: 'On this board' }).getByRole('listitem'),
    title: (name: string) => card(name).getByLabel('Title'),
    button: (name: string) => page.getByRole('button', { name, exact: true }),
    clashes: page.getByRole('alert'),
    status: page.getByRole('status'),
    undo: () => page.getByRole('button', { name: 'Undo' }).click(),
    press: (title: string, name: string) => card(title).getByRole('button', { name }).click(),
    titles: (name: string) =>
      column(name)
        .getByRole('listitem')
        .evaluateAll((items) => items.map((item) => item.ariaLabel)),
    async add(name: string, title: string) {
      await column(name).getByLabel('Add a card').fill(title);
      await column(name).getByLabel('Add a card').press('Enter');
    },
    async rename(title: string, next: string) {
      await card(title).getByLabel('Title').fill(next);
      await card(title).getByLabel('Title').press('Enter');
    },
    async setOnline(isOnline: boolean) {
      await page.getByRole('switch', { name: 'Online' }).setChecked(isOnline);
      await expect(page.getByRole('status')).toContainText(isOnline ? 'Live' : 'Offline');
    },
  };
}
