import { autorun, computed, createStore, field, undoable } from '@crosstore/core';
import assert from 'node:assert/strict';
import { GCProfiler, getHeapStatistics } from 'node:v8';

const heapUsed = () => getHeapStatistics().used_heap_size;

/** The least of several tries, since compiling allocates too. A collection spoils a try. */
function allocatedByWrite() {
  const writes = 5000;
  const root = createStore(0);
  const left = computed(() => root.get() + 1);
  const sum = computed(() => left.get() + root.get());
  root.subscribe(() => {});
  sum.subscribe(() => {});
  autorun(() => void sum.get());
  const tries = Array.from({ length: 20 }, () => {
    const profiler = new GCProfiler();
    profiler.start();
    const before = heapUsed();
    for (let value = 1; value <= writes; value++) root.set(value);
    const bytes = heapUsed() - before;
    return profiler.stop().statistics.length ? Infinity : bytes / writes;
  });
  return Math.min(...tries);
}

function keptByUndoStep() {
  const steps = 300;
  const rows = createStore(Array.from({ length: 10_000 }, (_, id) => ({ id, count: 0 })));
  const history = undoable(rows);
  for (let step = 0; step < steps; step++) field(rows, step, 'count').set(1);
  const heapAfterCollecting = () => (globalThis.gc(), globalThis.gc(), heapUsed());
  const withSteps = heapAfterCollecting();
  history.clear();
  const bytes = (withSteps - heapAfterCollecting()) / steps;
  assert.deepEqual([history.canUndo.get(), rows.get()[0].count], [false, 1]);
  return bytes;
}

console.log(
  JSON.stringify({
    'allocated, with computed stores and subscribers': allocatedByWrite(),
    'kept as an undo step, for one of 10,000 rows': keptByUndoStep(),
  }),
);
