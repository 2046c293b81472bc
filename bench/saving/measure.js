import assert from 'node:assert/strict';
import { launchOptions, serve } from '@crosstore/browser-kit';
import { chromium } from '@playwright/test';
import { bundlePage } from '../support/browser.js';

/**
 * Calls `run` with `withRows(name, count, job)`, which saves rows in a new profile and calls `job`
 * with the function that opens a tab on them.
 */
export async function inChromium(run) {
  const script = await bundlePage(new URL('page.js', import.meta.url));
  const site = await serve(new URL('site', import.meta.url));
  const browser = await chromium.launch(launchOptions());

  async function withRows(name, count, job) {
    const profile = await browser.newContext({ baseURL: site.url });
    const first = await openTab(profile, script, name);
    await first.call('fill', count);
    await first.close();
    const result = await job(async () => {
      const tab = await openTab(profile, script, name);
      assert.equal(await tab.call('size'), count);
      return tab;
    });
    await profile.close();
    return result;
  }

  try {
    await run(withRows, `Chromium ${browser.version()}`);
  } finally {
    await browser.close();
    await site.stop();
  }
}

async function openTab(profile, script, name) {
  const page = await profile.newPage();
  await page.goto('/');
  await page.addScriptTag({ content: script });
  const devtools = await profile.newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const call = (method, input) =>
    page.evaluate(([method, input]) => globalThis.bench[method](input), [method, input]);
  return {
    call,
    startUp: await call('open', name),
    warmUp: () => call('warmUp', name),
    waitFor: (edit) =>
      page.waitForFunction((edit) => globalThis.bench.shows(edit), edit, { polling: 100 }),
    close: () => page.close(),
    /** The CPU time of all the main thread's tasks so far, in milliseconds. */
    async busyTime() {
      const { metrics } = await devtools.send('Performance.getMetrics');
      return metrics.find((metric) => metric.name === 'TaskDuration').value * 1000;
    },
  };
}

/** The means for one edit and its save: the bytes that all tabs write, and each tab's time. */
export async function measureEdits(newTab, tabCount) {
  const writer = await newTab();
  await writer.warmUp();
  const tabs = [writer];
  while (tabs.length < tabCount) tabs.push(await newTab());
  for (const tab of tabs.slice(1)) await tab.call('follow');
  const each = (job) => Promise.all(tabs.map(job));

  await each((tab) => tab.call('takeBytes'));
  const before = await each((tab) => tab.busyTime());
  const { count, last } = await writer.call('editForSample');
  await each((tab) => tab.waitFor(last));
  const after = await each((tab) => tab.busyTime());
  const bytes = await each((tab) => tab.call('takeBytes'));
  await each((tab) => tab.close());

  assert.ok(await (await newTab()).call('shows', last), 'The last edit was not saved.');
  return {
    count,
    bytes: bytes.reduce((total, part) => total + part) / count,
    times: after.map((time, index) => (time - before[index]) / count),
  };
}
