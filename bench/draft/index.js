import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { contenders } from './contenders.js';
import { workloads } from './workloads.js';

const names = Object.keys(contenders);
const results = bestOfRounds(new URL('measure.js', import.meta.url), names, 5);

printTable(
  'Drafts: nanoseconds for one edit, with freezing off',
  ['', ...names, 'Immer over Mutative'],
  Object.keys(workloads).map((workload) => [
    workload,
    ...names.map((name) => figure(results[name][workload])),
    figure(results.Immer[workload] / results.Mutative[workload]),
  ]),
);
