import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { contenders } from './contenders.js';

const names = Object.keys(contenders);
const results = bestOfRounds(new URL('measure.js', import.meta.url), names, 3);
const jobs = ['save', 'load'];

printTable(
  'Persistence: milliseconds with 10,000 rows in a storage of three methods, and ratios to Zustand',
  ['', 'edit and save', 'load', 'save ratio', 'load ratio'],
  names.map((name) => [
    name,
    ...jobs.map((job) => figure(results[name][job])),
    ...jobs.map((job) => (results[name][job] / results.Zustand[job]).toFixed(2)),
  ]),
);
