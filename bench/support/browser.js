import { launchOptions } from '@crosstore/browser-kit';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { roundsOr } from './rounds.js';
import { figure, printTable } from './table.js';

/** A production bundle of `script`, which leaves its exports in the global `bench`. */
export async function bundlePage(script) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(script)],
    bundle: true,
    minify: true,
    globalName: 'bench',
    define: {
      'process.env.NODE_ENV': '"production"',
      __VUE_OPTIONS_API__: 'false',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
    write: false,
    logLevel: 'error',
  });
  return outputFiles[0].text;
}

/**
 * Bundles `script`, which exports `names` and `measure(name)`, and prints the best times of its
 * contenders. Each measurement has a new page. The last columns compare with the `baseline`.
 */
export async function compareInBrowser(framework, script, baseline) {
  const content = await bundlePage(script);
  const browser = await chromium.launch(launchOptions());

  async function inFreshPage(expression) {
    const page = await browser.newPage();
    await page.addScriptTag({ content });
    const result = await page.evaluate(expression);
    await page.close();
    return result;
  }

  try {
    const names = await inFreshPage('bench.names');
    const runs = Object.fromEntries(names.map((name) => [name, []]));
    for (let round = 0; round < roundsOr(7); round++) {
      for (const name of names) {
        runs[name].push(await inFreshPage(`bench.measure(${JSON.stringify(name)})`));
      }
    }
    const best = (name, what) => Math.min(...runs[name].map((run) => run[what]));
    const ratio = (name, what) => (best(name, what) / best(baseline, what)).toFixed(2);
    printTable(
      `${framework} in Chromium ${browser.version()}: milliseconds with 10,000 rows, and ratios to "${baseline}"`,
      ['', 'update one row', 'mount all', 'update ratio', 'mount ratio'],
      names.map((name) => [
        name,
        figure(best(name, 'update')),
        figure(best(name, 'mount')),
        ratio(name, 'update'),
        ratio(name, 'mount'),
      ]),
    );
  } finally {
    await browser.close();
  }
}
