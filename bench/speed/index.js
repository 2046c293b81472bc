import { libraries } from '../libraries/index.js';
import { meanRatio } from '../support/means.js';
import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';

const TARGETS = { alien: 1, preact: 1.25, tanstack: 1.25, nanostores: 2.5, zustand: 0.9 };
// Crosstore's lead here is so large that it decides the mean.
const OUTLIER = 'a write to 1,000 subscribers';

const ids = Object.keys(libraries);
const times = bestOfRounds(new URL('measure.js', import.meta.url), ids, 7);

const mean = (id, counts) => meanRatio(times[id], times.crosstore, counts);

printTable(
  'Speed: nanoseconds per step',
  ['workload', ...Object.values(libraries)],
  [
    ...Object.keys(times.crosstore).map((name) => [
      name,
      ...ids.map((id) => figure(times[id][name])),
    ]),
    ['their time over ours, geometric mean', ...ids.map((id) => mean(id))],
    ['target', ...ids.map((id) => TARGETS[id]?.toFixed(2) ?? '-')],
    [
      'the mean without 1,000 subscribers',
      ...ids.map((id) => mean(id, (name) => name !== OUTLIER)),
    ],
  ],
);
