import assert from 'node:assert/strict';
import { bestTime } from '../support/measure.js';
import { contenders } from './contenders.js';

const [name, size, spread] = JSON.parse(process.argv[2]);
const rows = Array.from({ length: size }, (_, id) => ({ id, edits: 0 }));

let calls = 0;
let seen;
const edit = await contenders[name](rows, (row) => {
  calls++;
  seen = row;
});
globalThis.gc();

let id = size / 2;
let edits = 0;
// A prime stride visits every row, in an order that no cache can follow.
const stride = spread ? 7919 : 0;
const time = bestTime((count) => {
  calls = 0;
  for (let step = 0; step < count; step++)
    edit({ id: (id = (id + stride) % size), edits: ++edits });
  assert.equal(calls, count);
  assert.deepEqual(seen, { id, edits });
});
console.log(JSON.stringify({ time }));
