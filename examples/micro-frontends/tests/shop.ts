import { expect, startExample, test as base } from '@crosstore/browser-kit';
import type { Page } from '@playwright/test';

export const apps = ['catalogue', 'cart', 'checkout', 'summary'] as const;
export type App = (typeof apps)[number];
/** The partner's panel holds the iframe. */
type Panel = App | 'partner';
/** The model has no panel. */
export type Build = Panel | 'model';

/** The shop's page, as a visitor uses it. */
export class Shop {
  constructor(
    readonly page: Page,
    readonly url: string,
  ) {}

  panel(app: Panel) {
    return this.page.locator(`[data-app="${app}"]`);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true });
  }

  get widget() {
    return this.panel('partner').frameLocator('iframe');
  }

  get widgetButton() {
    return this.widget.getByRole('button', { name: 'Add Ethiopia Guji' });
  }

  /** Waits for the cart to show exactly these quantities, by name and in this order. */
  async expectCart(lines: Record<string, number>) {
    await expect(this.button('Undo')).toBeVisible();
    await expect(this.panel('cart').getByRole('listitem')).toHaveText(
      Object.entries(lines).map(([name, quantity]) => new RegExp(`^${name}€.*− ?${quantity} \\+`)),
    );
  }

  async openAnotherTab() {
    const tab = new Shop(await this.page.context().newPage(), this.url);
    await tab.open();
    await expect(tab.button('Undo')).toBeVisible();
    return tab;
  }

  async open(working: readonly App[] = apps) {
    await this.page.goto(this.url, { waitUntil: 'domcontentloaded' });
    for (const app of working) await this.expectState(app, 'mounted');
  }

  expectState(app: Panel, state: string) {
    return expect(this.panel(app)).toHaveAttribute('data-state', state);
  }

  /** Holds back an app's script. The function returned lets it through, and waits for the app. */
  async hold(app: Build) {
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    await this.page.route(scriptOf(app), (route) => released.then(() => route.continue()));
    return async () => {
      if (app !== 'model') await this.expectState(app, 'loading');
      release();
      if (app !== 'model') return this.expectState(app, 'mounted');
      // The same address gives the same module, so this only waits for the host's import.
      await this.page.evaluate(`import('/apps/model/index.js').then(() => {})`);
    };
  }

  async fillAddress() {
    await this.field('Full name').fill('Ada Lovelace');
    await this.field('Email').fill('ada@example.com');
    await this.field('Street').fill('12 Rua das Flores');
    await this.field('Postcode').fill('1200-195');
    await this.field('City').fill('Lisbon');
  }
}

export function scriptOf(app: Build) {
  return `**/apps/${app}/index.js`;
}

export const test = base.extend<{ shop: Shop }, { address: string }>({
  address: [
    async ({}, use) => {
      const server = await startExample(new URL('..', import.meta.url));
      await use(server.url);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  shop: ({ page, address }, use) => use(new Shop(page, address)),
});
