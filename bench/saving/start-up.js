import { roundsOr } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { inChromium } from './measure.js';

async function bestStartUp(newTab) {
  let best = Infinity;
  for (let round = 0; round < roundsOr(4); round++) {
    const tab = await newTab();
    best = Math.min(best, tab.startUp);
    await tab.close();
  }
  return best;
}

async function beforeAndAfterEdits(newTab) {
  const before = await bestStartUp(newTab);
  const tab = await newTab();
  const { count } = await tab.call('editSome');
  await tab.close();
  return [figure(before), count.toLocaleString('en-US'), figure(await bestStartUp(newTab))];
}

await inChromium(async (withRows, browser) => {
  const rows = [];
  for (const name of ['Crosstore', 'TanStack DB', 'TinyBase']) {
    rows.push([name, ...(await withRows(name, 20_000, beforeAndAfterEdits))]);
  }
  printTable(
    `Start-up from IndexedDB in ${browser}: milliseconds until a new tab has 20,000 rows`,
    ['', 'as first saved', 'edits made', 'after the edits'],
    rows,
  );
});
