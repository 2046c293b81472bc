import { libraries } from '../libraries/index.js';
import { bestOfRounds } from '../support/rounds.js';
import { printTable } from '../support/table.js';

const ids = Object.keys(libraries);
const bytes = bestOfRounds(new URL('measure.js', import.meta.url), ids, 1);

printTable(
  'Memory: bytes of heap each',
  ['', ...Object.values(libraries)],
  Object.keys(bytes.crosstore).map((name) => [
    name,
    ...ids.map((id) => bytes[id][name]?.toFixed(0) ?? '-'),
  ]),
);

const { crosstore: writes } = bestOfRounds(new URL('writes.js', import.meta.url), ['crosstore'], 1);
printTable(
  'Memory: bytes of heap for a write',
  ['', 'Crosstore'],
  Object.entries(writes).map(([name, size]) => [name, size.toFixed(0)]),
);
