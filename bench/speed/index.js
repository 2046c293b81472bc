import { libraries } from '../libraries/index.js';
import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';

const TARGETS = { alien: 1, preact: 1.25, tanstack: 1.25, nanostores: 2.5, zustand: 0.9 };
// Crosstore's lead here is so large that it decides the mean.
const OUTLIER = 'a write to 1,000 subscribers';

const ids = Object.keys(libraries);
const times = bestOfRounds(new URL('measure.js', import.meta.url), ids);

function geometricMean(id, leftOut) {
  const logs = Object.entries(times[id])
    .filter(([name]) => name !== leftOut)
    .map(([name, time]) => Math.log(time / times.crosstore[name]));
  return Math.exp(logs.reduce((total, log) => total + log) / logs.length);
}

printTable(
  'Speed: nanoseconds per step',
  ['workload', ...Object.values(libraries)],
  [
    ...Object.keys(times.crosstore).map((name) => [
      name,
      ...ids.map((id) => figure(times[id][name])),
    ]),
    ['their time over ours, geometric mean', ...ids.map((id) => geometricMean(id).toFixed(2))],
    ['target', ...ids.map((id) => TARGETS[id]?.toFixed(2) ?? '-')],
    [
      'the mean without 1,000 subscribers',
      ...ids.map((id) => geometricMean(id, OUTLIER).toFixed(2)),
    ],
  ],
);
