import assert from 'node:assert/strict';
import { after, range, shapesFor } from './shapes.js';

/** How the name of a workload without observers begins. */
export const UNWATCHED = 'unwatched';

const SOURCE_COUNTS = [0, 4, 1000];
const MADE_PER_STEP = 25;

/** The graph workloads, by name. Each builds its graph and returns `repeat(count)`. */
export function workloadsFor(library) {
  const { store, read, write, subscribe, autorun, batch, track } = library;

  const observed = {
    'a chain of 500': (shapes) => shapes.chain(500),
    'a diamond 50 wide': (shapes) => shapes.diamond(50),
    'a 10 × 10 grid, written in a batch': (shapes) => shapes.grid(10),
    'dependencies that change on every run': (shapes) => shapes.changingSources(),
    'one source read 30 times': (shapes) => shapes.repeatedReads(30),
    'one source, 1,000 computed stores': (shapes) => shapes.fan(1000),
    '1,000 layers of 4, built and updated': (shapes) => shapes.builtAndUpdated(1000),
  };
  const observers = {
    subscribe,
    autorun: (source, run) => autorun(() => void run(read(source))),
  };

  function sumOf(sources) {
    let total = 0;
    for (let index = 0; index < sources.length; index++) total += read(sources[index]);
    return total;
  }

  /**
   * A step has `make(sources, report)` make 25 readers of the same sources. Those are new each time,
   * or a library that keeps its readers linked would pay for an ever larger heap.
   */
  function creating(sourceCount, make) {
    const values = Array(sourceCount).fill(1);
    const kept = range(MADE_PER_STEP);
    let total = 0;
    const report = (sum) => void (total += sum + 1);
    return (count) => {
      for (let step = 0; step < count; step++) {
        const sources = values.map((value) => store(value));
        total = 0;
        for (let index = 0; index < MADE_PER_STEP; index++) kept[index] = make(sources, report);
        assert.equal(total, MADE_PER_STEP * (sourceCount + 1));
      }
    };
  }
  const makers = {
    'computed stores'(sources, report) {
      const sum = track(() => sumOf(sources));
      report(read(sum));
      return sum;
    },
    autoruns: (sources, report) => autorun(() => report(sumOf(sources))),
  };

  /** A step writes one of 1,000 sources, and reads the last of five layers, within `around`. */
  function unwatched(around) {
    const [width, depth, inputs] = [1000, 5, 2];
    const sources = range(width).map(() => store(0));
    let layer = sources;
    for (let built = 0; built < depth; built++) {
      layer = layer.map((_, column, cells) => {
        const above = range(inputs).map((offset) => cells[(column + offset) % width]);
        return track(() => sumOf(above));
      });
    }
    const values = Array(width).fill(0);
    let column = 0;
    let total = sumOf(layer);
    const writeAndRead = () => {
      column = (column + 7) % width;
      write(sources[column], (values[column] = after(values[column])));
      total = sumOf(layer);
    };
    return (count) => {
      for (let step = 0; step < count; step++) around(writeAndRead);
      assert.equal(total, values.reduce((a, b) => a + b) * inputs ** depth);
    };
  }

  const workloads = {};
  for (const [name, build] of Object.entries(observed)) {
    for (const [kind, observe] of Object.entries(observers)) {
      workloads[`${name}: ${kind}`] = () => build(shapesFor(library, observe));
    }
  }
  for (const [kind, make] of Object.entries(makers)) {
    for (const count of SOURCE_COUNTS) {
      const name = `creating ${MADE_PER_STEP} ${kind} of ${count.toLocaleString('en-US')} sources`;
      workloads[name] = () => creating(count, make);
    }
  }
  workloads[`${UNWATCHED}, 5 layers of 1,000`] = () => unwatched((step) => step());
  workloads[`${UNWATCHED}, 5 layers of 1,000, in a batch`] = () => unwatched(batch);
  return workloads;
}
