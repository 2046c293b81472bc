import assert from 'node:assert/strict';
import { issuesOf } from '../support/issues.js';
import { contenders } from './contenders.js';

const ROWS = 10_000;
const SAMPLES = 5;
const open = contenders[process.argv[2]];

/** Each visit has a storage of its own, so that earlier visits do not follow its saves. */
function storageWith(texts) {
  return {
    getItem: (key) => texts.get(key) ?? null,
    setItem: (key, text) => void texts.set(key, text),
    removeItem: (key) => void texts.delete(key),
  };
}

const times = { load: Infinity, save: Infinity };

async function timed(name, job) {
  globalThis.gc();
  const usage = process.cpuUsage();
  const start = performance.now();
  const result = await job();
  const elapsed = performance.now() - start;
  const { user, system } = process.cpuUsage(usage);
  // Other processes add to the elapsed time, and the collector's threads to the CPU time.
  times[name] = Math.min(times[name], elapsed, (user + system) / 1000);
  return result;
}

let texts = new Map();
let expected = issuesOf(ROWS);
await open(storageWith(texts)).write(expected);

for (let sample = 0; sample < SAMPLES; sample++) {
  texts = new Map(texts);
  const { read, write } = await timed('load', () => open(storageWith(texts)));
  assert.equal(JSON.stringify(read()), JSON.stringify(expected));
  for (const index of [sample, ROWS - 1 - sample]) {
    expected = read().with(index, { ...read()[index], status: 'edited' });
    await timed('save', () => write(expected));
  }
}
console.log(JSON.stringify(times));
