import { figure, printTable } from '../support/table.js';
import { inChromium, measureEdits } from './measure.js';

const ROWS = 20_000;

export function compareWithPeers(names, tabCount) {
  return inChromium(async (withRows, browser) => {
    const rows = [];
    for (const name of names) {
      const { count, bytes, times } = await withRows(name, ROWS, (newTab) =>
        measureEdits(newTab, tabCount),
      );
      rows.push([name, count.toLocaleString('en-US'), ...[bytes, ...times].map(figure)]);
    }
    const tabs = tabCount > 1 ? ['ms in its tab', 'ms in the other tab'] : ['ms'];
    printTable(
      `Saving to IndexedDB in ${browser}: bytes written and main-thread time for one edit of 20,000 rows`,
      ['', 'edits made', 'bytes', ...tabs],
      rows,
    );
  });
}
