import { figure, printTable } from '../support/table.js';
import { inChromium, measureEdits } from './measure.js';

/** 20,000 rows and their change records fill most of `localStorage`. */
const sizes = { Crosstore: [1000, 100_000], 'Crosstore on `localStorage`': [1000, 20_000] };

await inChromium(async (withRows, browser) => {
  const rows = [];
  for (const [name, counts] of Object.entries(sizes)) {
    let smallest;
    for (const size of counts) {
      const { count, bytes, times } = await withRows(name, size, (newTab) =>
        measureEdits(newTab, 1),
      );
      smallest ??= times[0];
      rows.push([
        name,
        ...[size, count].map((number) => number.toLocaleString('en-US')),
        ...[bytes, times[0], times[0] / smallest].map(figure),
      ]);
    }
  }
  printTable(
    `Saving by size in ${browser}: bytes written and main-thread time for one edit`,
    ['', 'rows', 'edits made', 'bytes', 'ms', 'over 1,000 rows'],
    rows,
  );
});
