// Prints Chromium's frame times under 1,000 item writes a second to a collection of 10,000 items,
// without the inspector and with it. Build first.
/* global alpha, beta, inspect */
import { launchOptions, serve } from '@crosstore/browser-kit';
import { chromium } from '@playwright/test';

const SECONDS = 10;

function addRows() {
  const items = Array.from({ length: 10_000 }, (_, id) => ({ id, name: `Row ${id}`, hits: 0 }));
  globalThis.rows = alpha.shared('rows', () => alpha.collection(items, { key: (row) => row.id }));
  for (const { id } of items) globalThis.rows.item(id).subscribe(() => {});
}

async function write(seconds) {
  const start = performance.now();
  let [writes, writeTime] = [0, 0];
  const timer = setInterval(() => {
    const now = performance.now();
    // One is due each millisecond, however late the timer is.
    while (writes < now - start) {
      const { update } = globalThis.rows.item((writes++ * 7919) % 10_000);
      beta.run(update, (row) => ({ ...row, hits: row.hits + 1 }));
    }
    writeTime += performance.now() - now;
  });
  const frames = [];
  for (let last = start; last - start < seconds * 1000;) {
    await new Promise(requestAnimationFrame);
    frames.push(performance.now() - last);
    last += frames.at(-1);
  }
  clearInterval(timer);
  frames.sort((a, b) => a - b);
  const at = (share) => +frames[Math.floor((frames.length - 1) * share)].toFixed(1);
  return {
    'frames/s': Math.round(frames.length / seconds),
    'median ms': at(0.5),
    '95% ms': at(0.95),
    'worst ms': at(1),
    'µs/write': Math.round((writeTime / writes) * 1000),
  };
}

const site = await serve(new URL('dist', import.meta.url));
const browser = await chromium.launch(launchOptions());
try {
  const page = await browser.newPage();
  await page.goto(site.url);
  await page.evaluate(addRows);
  const closed = await page.evaluate(write, SECONDS);
  await page.evaluate(() => void inspect());
  await page.locator('.stores .row').click();
  const open = await page.evaluate(write, SECONDS);
  console.table({ closed, open });
} finally {
  await browser.close();
  await site.stop();
}
