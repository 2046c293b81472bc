import { bestOfRounds } from '../support/rounds.js';
import { figure, printTable } from '../support/table.js';
import { contenders } from './contenders.js';

const SIZES = [1000, 10_000, 100_000];
const LIST_PEERS = ['Zustand, selectors', 'Nano Stores, listenKeys'];
const names = Object.keys(contenders);

for (const spread of [false, true]) {
  const caseOf = (name, size) => JSON.stringify([name, size, spread]);
  const cases = names.flatMap((name) => SIZES.map((size) => caseOf(name, size)));
  const results = bestOfRounds(new URL('measure.js', import.meta.url), cases, 3);
  const time = (name, size) => results[caseOf(name, size)].time;
  const fastestPeer = Math.min(...LIST_PEERS.map((name) => time(name, 10_000)));

  printTable(
    `Rows: nanoseconds to change one, a subscriber on each; ${spread ? 'another' : 'the same'} row each time`,
    ['', ...SIZES.map(figure), 'lead at 10,000', 'growth'],
    names.map((name) => [
      name,
      ...SIZES.map((size) => figure(time(name, size))),
      figure(fastestPeer / time(name, 10_000)),
      figure(time(name, 100_000) / time(name, 1000)),
    ]),
  );
}
