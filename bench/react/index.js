import { launchOptions } from '@crosstore/browser-kit';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { ROUNDS } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('page.js', import.meta.url))],
  bundle: true,
  minify: true,
  globalName: 'bench',
  define: { 'process.env.NODE_ENV': '"production"' },
  write: false,
  logLevel: 'error',
});
const browser = await chromium.launch(launchOptions());

async function inFreshPage(expression) {
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const result = await page.evaluate(expression);
  await page.close();
  return result;
}

try {
  const names = await inFreshPage('bench.names');
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      runs[name].push(await inFreshPage(`bench.measure(${JSON.stringify(name)})`));
    }
  }
  const best = (name, what) => figure(Math.min(...runs[name].map((run) => run[what])));
  printTable(
    `React in Chromium ${browser.version()}: milliseconds, with 10,000 rows`,
    ['', 'update one row', 'mount all'],
    names.map((name) => [name, best(name, 'update'), best(name, 'mount')]),
  );
} finally {
  await browser.close();
}
