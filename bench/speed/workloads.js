import assert from 'node:assert/strict';
import { after, range, shapesFor } from '../graphs/shapes.js';

/**
 * The workloads that a library can do. Each builds its graph and returns `repeat(count)`, which
 * takes that many steps and then checks what the subscribers saw.
 */
export function workloadsFor(library) {
  const { store, read, write, subscribe, unsubscribe, select, track, derive } = library;
  const shapes = shapesFor(library, subscribe);

  const plain = {
    'a write to one subscriber': () => shapes.direct(1),
    'a write to 1,000 subscribers': () => shapes.direct(1000),

    'subscribe and unsubscribe'() {
      const source = store(0);
      let calls = 0;
      const run = () => void calls++;
      // Handles are kept for a while, as components keep them, so that none is optimised away.
      const handles = range(10);
      return (count) => {
        for (let step = 0; step < count; step++) {
          if (step >= 10) unsubscribe(handles[step % 10]);
          handles[step % 10] = subscribe(source, () => run());
        }
        calls = 0;
        write(source, after(read(source)));
        assert.equal(calls, Math.min(count, 10));
        handles.slice(0, count).forEach((handle) => unsubscribe(handle));
      };
    },

    'creating a store'() {
      const kept = range(256);
      return (count) => {
        for (let step = 0; step < count; step++) kept[step & 255] = store(step);
        assert.equal(read(kept[(count - 1) & 255]), count - 1);
      };
    },

    '500 selectors, two of which change'() {
      const source = store({ selected: 0 });
      let selected = 0;
      let calls = 0;
      for (const row of range(500)) {
        select(
          source,
          (state) => state.selected === row,
          () => void calls++,
        );
      }
      return (count) => {
        calls = 0;
        for (let step = 0; step < count; step++) {
          write(source, { selected: (selected = (selected + 1) % 500) });
        }
        assert.equal(calls, count * 2);
      };
    },
  };

  const derived = {
    'a chain of 100': () => shapes.chain(100),
    'a diamond 50 wide': () => shapes.diamond(50),
    'a 10 × 10 grid, written in a batch': () => shapes.grid(10),
  };
  const tracked = { 'dependencies that change on every run': shapes.changingSources };

  return { ...plain, ...((track || derive) && derived), ...(track && tracked) };
}
