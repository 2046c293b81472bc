import { expect, startExample, test as base } from '@crosstore/browser-kit';
import type { Page } from '@playwright/test';

export const apps = ['catalogue', 'cart', 'checkout', 'summary'] as const;
export type App = (typeof apps)[number];

/** The shop's page, as a visitor uses it. */
export class Shop {
  constructor(
    readonly page: Page,
    readonly url: string,
  ) {}

  panel(app: App) {
    return this.page.locator(`[data-app="${app}"]`);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true });
  }

  async open(working: readonly App[] = apps) {
    await this.page.goto(this.url, { waitUntil: 'domcontentloaded' });
    for (const app of working) await this.expectState(app, 'mounted');
  }

  expectState(app: App, state: string) {
    return expect(this.panel(app)).toHaveAttribute('data-state', state);
  }

  /** Holds back an app's script. The function returned lets it through, and waits for the app. */
  async hold(app: App) {
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    await this.page.route(scriptOf(app), (route) => released.then(() => route.continue()));
    return async () => {
      await this.expectState(app, 'loading');
      release();
      await this.expectState(app, 'mounted');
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

export function scriptOf(app: App) {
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
