import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { workloads } from './workloads.js';

const names = Object.keys(workloads);
const results = bestOfRounds(new URL('measure.js', import.meta.url), names, 1);

printTable(
  'Persistence: milliseconds by the size of the stored text, with a storage in memory',
  ['', '1 MB', '10 MB', '10 MB over 1 MB'],
  ['save', 'load'].flatMap((job) =>
    names.map((name) => {
      const [small, large] = [1, 10].map((megabytes) => results[name][`${job} ${megabytes}`]);
      return [`${job} ${name}`, ...[small, large, large / small].map(figure)];
    }),
  ),
);
