import assert from 'node:assert/strict';
import { loadLibrary } from '../libraries/index.js';

const COUNT = 100_000;
const { store, read, write, subscribe, track, derive } = await loadLibrary(process.argv[2]);

function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Makes COUNT things and keeps them. Returns them, and the bytes that each added. */
function weigh(make) {
  const kept = Array.from({ length: COUNT }, () => null);
  const before = heapUsed();
  for (let index = 0; index < COUNT; index++) kept[index] = make(index);
  return [kept, (heapUsed() - before) / COUNT];
}

const bytes = {};
const [stores, perStore] = weigh((index) => store(index));
bytes['a store'] = perStore;

if (track || derive) {
  const [doubles, perComputed] = weigh((index) => {
    const source = stores[index];
    const double = track ? track(() => read(source) * 2) : derive(source, (value) => value * 2);
    read(double);
    return double;
  });
  assert.equal(read(doubles[21]), 42);
  bytes['a computed store, read once'] = perComputed;
}

// The callbacks are the user's, so they are made before the scales are read.
let calls = 0;
const callbacks = Array.from({ length: COUNT }, () => () => void calls++);
const popular = store(0);
const [handles, perSubscription] = weigh((index) => subscribe(popular, callbacks[index]));
calls = 0;
write(popular, 1);
assert.equal(calls, handles.length);
assert.equal(callbacks.length, stores.length);
bytes['a subscription'] = perSubscription;

console.log(JSON.stringify(bytes));
