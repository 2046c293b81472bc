import { expect } from '@playwright/test';

/** The console errors, console warnings and uncaught errors of every page that it watches. */
export class PageProblems {
  /** @type {string[]} */
  #seen = [];
  /** @type {(string | RegExp)[]} */
  #expected = [];

  /**
   * Watches one more context, such as a second visitor's. The test's own is watched already.
   *
   * @param {import('@playwright/test').BrowserContext} context
   */
  watch(context) {
    context.on('weberror', (event) => this.#seen.push(`uncaught: ${event.error().message}`));
    context.on('console', (message) => {
      const type = message.type();
      if (type !== 'error' && type !== 'warning' && type !== 'assert') return;
      this.#seen.push(`${type}: ${message.text()} (${message.location().url})`);
    });
  }

  /**
   * Allows the problems that match, and fails the test if none does.
   *
   * @param {string | RegExp} pattern A part of the message, or of the address that it came from.
   */
  expect(pattern) {
    this.#expected.push(pattern);
  }

  async verify() {
    const missing = () =>
      this.#expected.filter((pattern) => !this.#seen.some((text) => matches(text, pattern)));
    await expect.poll(missing, 'Expected problems that never came').toEqual([]);
    const unexpected = this.#seen.filter(
      (text) => !this.#expected.some((pattern) => matches(text, pattern)),
    );
    expect(unexpected, 'The console must stay free of errors and warnings').toEqual([]);
  }
}

/**
 * @param {string} text
 * @param {string | RegExp} pattern
 */
function matches(text, pattern) {
  return typeof pattern === 'string' ? text.includes(pattern) : text.search(pattern) >= 0;
}
