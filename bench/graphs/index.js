import { libraries } from '../libraries/index.js';
import { meanRatio } from '../support/means.js';
import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { UNWATCHED } from './workloads.js';

// Nano Stores and Zustand do not track what a function reads.
const ids = ['crosstore', 'alien', 'preact', 'tanstack'];
const TARGETS = { alien: '1.00', preact: '1.10' };
/** Their unwatched computed stores stay linked, and are never collected. */
const KEEP_LINKS = ['alien', 'tanstack'];

const times = bestOfRounds(new URL('measure.js', import.meta.url), ids, 5);
const countsFor = (id) => (name) => !(name.startsWith(UNWATCHED) && KEEP_LINKS.includes(id));

printTable(
  'Graphs: microseconds per step. A time in brackets counts in no mean',
  ['workload', ...ids.map((id) => libraries[id])],
  [
    ...Object.keys(times.crosstore).map((name) => [
      name,
      ...ids.map((id) => {
        const time = figure(times[id][name] / 1000);
        return countsFor(id)(name) ? time : `(${time})`;
      }),
    ]),
    [
      'their time over ours, geometric mean',
      ...ids.map((id) => meanRatio(times[id], times.crosstore, countsFor(id))),
    ],
    ['target', ...ids.map((id) => TARGETS[id] ?? '-')],
  ],
);
