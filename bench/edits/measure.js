// Times are means over a fixed number of writes, so that work which is done now and then counts too.
import assert from 'node:assert/strict';
import { collection, undoable } from '@crosstore/core';
import { addOns, syncPair } from './add-ons.js';

const EDITS = 2000;
/** Few enough to leave the smallest collection near its size. */
const APPENDS = 500;

const creatorOf = (size) => () =>
  collection(
    Array.from({ length: size }, (_, id) => ({ id, text: `Row ${id}`, edits: 0 })),
    { key: (row) => row.id },
  );

let edits = 0;

/** Microseconds for each of `count` writes, to the items that `idAt` names. */
function time({ writer, reader }, count, idAt) {
  globalThis.gc();
  let row;
  const start = performance.now();
  for (let step = 0; step < count; step++) {
    const id = idAt(step);
    writer.put((row = { id, text: `Row ${id}`, edits: ++edits }));
  }
  const elapsed = performance.now() - start;
  assert.deepEqual(reader.item(row.id).get(), row);
  return (elapsed * 1000) / count;
}

function measureAddOn(name, size) {
  const pair = addOns[name](creatorOf(size));
  // The first edit and the first append may each build an index, once.
  time(pair, 2, (step) => step * size);
  return {
    same: time(pair, EDITS, () => size / 2),
    // A prime stride visits the items in an order that no cache can follow.
    scattered: time(pair, EDITS, (step) => (step * 7919) % size),
    append: time(pair, APPENDS, (step) => size + 1 + step),
  };
}

/** The reader has a history of `steps`. There are enough edits for it to apply them to all steps. */
function measureHistory(steps) {
  const create = creatorOf(1000);
  const pair = syncPair(create(), create());
  const history = undoable(pair.reader);
  time({ writer: pair.reader, reader: pair.writer }, steps, (step) => step % 500);
  const same = time(pair, 31_000, () => 750);
  assert.ok(history.canUndo.get());
  return { same };
}

const [name, size] = JSON.parse(process.argv[2]);
// The warm-up has stores of its own.
for (let round = 0; round < 2; round++) measureAddOn(name ?? 'sync, writer and peer', 100);
console.log(JSON.stringify(name ? measureAddOn(name, size) : measureHistory(size)));
// A debounced save is still waiting.
process.exit();
