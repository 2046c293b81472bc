import assert from 'node:assert/strict';
import { bestTime, cpuTime } from '../support/measure.js';
import { contenders, STATUSES } from './contenders.js';

const [name, size] = JSON.parse(process.argv[2]);
// A prime stride visits every row, in an order that no cache can follow.
const STRIDE = 7919;
const rows = Array.from({ length: size }, (_, id) => ({
  id,
  status: STATUSES[id % STATUSES.length],
  votes: (id * STRIDE) % size,
  edits: 0,
}));

let calls = 0;
const list = await contenders[name]([...rows], () => calls++);
let filter = 0;
let turn = 0;
let edits = 0;

const put = (id, changes) => list.put((rows[id] = { ...rows[id], edits: ++edits, ...changes }));
/** One of the rows that are shown at first. */
const nextId = () => ((++turn * STRIDE) % (size / STATUSES.length)) * STATUSES.length;

let moved;
const workloads = {
  edit: () => put(size / 2),
  spread: () => put(nextId()),
  // A row leaves the list, and the next step brings it back at another place.
  move() {
    if (moved === undefined) return put((moved = nextId()), { status: STATUSES[1] });
    const votes = ((edits * STRIDE) % size) + 1 / (edits + 1);
    put(moved, { status: STATUSES[0], votes });
    moved = undefined;
  },
  filter: () => list.show(STATUSES[(filter = (filter + 1) % STATUSES.length)]),
};

function check() {
  const withStatus = (status) => rows.filter((row) => row.status === status);
  const summary = (shown) => shown.map(({ id, edits }) => `${id}:${edits}`).join();
  const found = list.read();
  const expected = withStatus(STATUSES[filter]).sort((a, b) => b.votes - a.votes);
  assert.ok(summary(found.rows) === summary(expected), `${name} shows the wrong rows.`);
  assert.deepEqual(
    found.counts,
    STATUSES.map((status) => withStatus(status).length),
  );
}

globalThis.gc();
const times = {};
for (const [workload, step] of Object.entries(workloads)) {
  const repeat = (count) => {
    calls = 0;
    for (let done = 0; done < count; done++) step();
    if (workload === 'move') assert.ok(calls >= count);
  };
  times[workload] = bestTime(repeat, { now: cpuTime, samples: workload === 'filter' ? 3 : 10 });
  check();
}
console.log(JSON.stringify(times));
