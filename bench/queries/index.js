import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { contenders } from './contenders.js';

const SIZES = [1000, 10_000, 100_000];
const WORKLOADS = {
  edit: 'an edit that moves nothing',
  spread: 'the same, to another row each time',
  move: 'an edit that moves and regroups a row',
  filter: 'a change of filter',
};
const names = Object.keys(contenders);

const caseOf = (name, size) => JSON.stringify([name, size]);
const cases = SIZES.flatMap((size) => names.map((name) => caseOf(name, size)));
const results = bestOfRounds(new URL('measure.js', import.meta.url), cases, 2);

printTable(
  'Queries: microseconds of CPU time, with a filtered, sorted list and five counts subscribed',
  ['', 'rows', ...names, 'lead', 'growth'],
  Object.entries(WORKLOADS).flatMap(([workload, title]) =>
    SIZES.map((size, index) => {
      const time = (name, rows = size) => results[caseOf(name, rows)][workload] / 1000;
      return [
        index ? '' : title,
        figure(size),
        ...names.map((name) => figure(time(name))),
        figure(time('TanStack DB') / time('Crosstore')),
        figure(time('Crosstore') / time('Crosstore', SIZES[0])),
      ];
    }),
  ),
);
