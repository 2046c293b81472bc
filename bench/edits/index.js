import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { addOns } from './add-ons.js';

const SIZES = [1000, 100_000];
const HISTORIES = [100, 30_000];
const WRITES = { same: 'one item', scattered: 'another item each time', append: 'append' };

const names = Object.keys(addOns);
const caseOf = (name, size) => JSON.stringify([name, size]);
const cases = [
  ...names.flatMap((name) => SIZES.map((size) => caseOf(name, size))),
  ...HISTORIES.map((steps) => caseOf(null, steps)),
];
const results = bestOfRounds(new URL('measure.js', import.meta.url), cases, 2);

const growthOf = (name, sizes, write) => {
  const [small, large] = sizes.map((size) => results[caseOf(name, size)][write]);
  return `${figure(small)} → ${figure(large)} (${figure(large / small)}×)`;
};

printTable(
  'Edits: microseconds for a write to a collection, at 1,000 → 100,000 items',
  ['', ...Object.values(WRITES)],
  names.map((name) => [name, ...Object.keys(WRITES).map((write) => growthOf(name, SIZES, write))]),
);
console.log(
  `\nA peer's edit, with an undo history of 100 → 30,000 steps: ${growthOf(null, HISTORIES, 'same')}`,
);
