import assert from 'node:assert/strict';
import { patch } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { workloads } from './workloads.js';

const SAMPLES = 3;
const { create, fill, row, pick } = workloads[process.argv[2]];

/** The storage is in memory, so the time is the library's alone. */
function visit(text) {
  const storage = {
    getItem: () => text,
    setItem: (_key, next) => (text = next),
    removeItem: () => (text = null),
  };
  const store = create();
  return {
    store,
    storage,
    ...persist(store, { key: 'rows', storage, pick, onError: assert.ifError }),
  };
}

async function textOf(count) {
  const { store, storage, flush } = visit(null);
  store.set(fill(count));
  await flush();
  return storage.getItem();
}

/** A row's text grows with the count, as references get longer, so the estimate is made twice. */
async function textOfLength(length) {
  const estimate = async (count) => Math.round((count * length) / (await textOf(count)).length);
  return textOf(await estimate(await estimate(1000)));
}

async function timed(job) {
  globalThis.gc();
  const start = performance.now();
  const result = await job();
  return [performance.now() - start, result];
}

const times = {};
const keepBest = (name, time) => (times[name] = Math.min(times[name] ?? Infinity, time));

for (const megabytes of [1, 10]) {
  let text = await textOfLength(megabytes * 1e6);
  assert.ok(Math.abs(text.length / (megabytes * 1e6) - 1) < 0.03);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const [loadTime, page] = await timed(() => visit(text));
    assert.equal(row(page.store).get().edits, sample);
    patch(row(page.store), { edits: sample + 1 });
    const [saveTime] = await timed(page.flush);
    assert.notEqual(page.storage.getItem(), text);
    text = page.storage.getItem();
    keepBest(`load ${megabytes}`, loadTime);
    keepBest(`save ${megabytes}`, saveTime);
  }
}
console.log(JSON.stringify(times));
