import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';

const SIZES = ['1000', '100000'];
const results = bestOfRounds(new URL('measure.js', import.meta.url), SIZES, 3);
const [small, large] = SIZES.map((size) => results[size]);

printTable(
  "Contracts: microseconds for an edit of the owner's collection",
  ['', '1,000 items', '100,000 items'],
  Object.keys(small).map((name) => [name, figure(small[name]), figure(large[name])]),
);
