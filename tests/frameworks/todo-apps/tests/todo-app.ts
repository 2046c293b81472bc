import { startExample, test as base } from '@crosstore/browser-kit';
import type { Page } from '@playwright/test';

/** A todo app's page. It finds nothing by role, which is slow among 10,000 rows. */
export class TodoApp {
  constructor(readonly page: Page) {}

  get rows() {
    return this.page.locator('.todo button.text');
  }

  get status() {
    return this.page.locator('[role=status]');
  }

  get emptyMessage() {
    return this.page.locator('.empty');
  }

  control(label: string) {
    return this.page.locator(`[aria-label=${JSON.stringify(label)}]`);
  }

  tool(text: string) {
    return this.page.locator('.toolbar').getByText(text, { exact: true });
  }

  async add(...texts: string[]) {
    for (const text of texts) {
      await this.control('New todo').fill(text);
      await this.page.keyboard.press('Enter');
    }
  }

  async edit(text: string, replacement: string, key: string) {
    await this.control(`Edit ${text}`).click();
    await this.control('Todo text').fill(replacement);
    await this.page.keyboard.press(key);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }
}

export const test = base.extend<{ app: TodoApp }, { address: string }>({
  address: [
    async ({}, use, { project }) => {
      const folder = new URL(`../../../../examples/${project.name}`, import.meta.url);
      const server = await startExample(folder);
      await use(server.url);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  app: async ({ page, address }, use) => {
    await page.goto(address);
    await use(new TodoApp(page));
  },
});
