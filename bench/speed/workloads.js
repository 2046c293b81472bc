import assert from 'node:assert/strict';

const range = (length) => Array.from({ length }, (_, index) => index);

/**
 * The workloads that a library can do. Each builds its graph and returns `repeat(count)`, which
 * takes that many steps and then checks what the subscribers saw.
 */
export function workloadsFor(library) {
  const { store, read, write, subscribe, unsubscribe, select, batch, track, derive } = library;

  const map = (source, fn) => (track ? track(() => fn(read(source))) : derive(source, fn));
  const add = (a, b) => (track ? track(() => read(a) + read(b)) : derive([a, b], (x, y) => x + y));
  const sum = (sources) =>
    track
      ? track(() => sources.reduce((total, source) => total + read(source), 0))
      : derive(sources, (...values) => values.reduce((total, value) => total + value, 0));

  // Written values stay small integers, and each differs from the one before.
  const after = (value) => (value + 1) & 0xffff;

  /** Writes `source`, and expects each of `subscribers` on `end` to get `expected(value)`. */
  function writing(source, end, subscribers, expected) {
    let value = 0;
    let calls = 0;
    let seen;
    for (let index = 0; index < subscribers; index++) {
      subscribe(end, (next) => {
        calls++;
        seen = next;
      });
    }
    return (count) => {
      calls = 0;
      for (let step = 0; step < count; step++) write(source, (value = after(value)));
      assert.equal(seen, expected(value));
      assert.equal(calls, count * subscribers);
    };
  }

  const plain = {
    'a write to one subscriber'() {
      const source = store(0);
      return writing(source, source, 1, (value) => value);
    },

    'a write to 1,000 subscribers'() {
      const source = store(0);
      return writing(source, source, 1000, (value) => value);
    },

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
    'a chain of 100'() {
      const source = store(0);
      const end = range(100).reduce((link) => map(link, (value) => value + 1), source);
      return writing(source, end, 1, (value) => value + 100);
    },

    'a diamond 50 wide'() {
      const source = store(0);
      const end = sum(range(50).map((offset) => map(source, (value) => value + offset)));
      return writing(source, end, 1, (value) => value * 50 + 1225);
    },

    'a 10 × 10 grid, written in a batch'() {
      const sources = range(10).map(() => store(0));
      let layer = sources;
      for (let depth = 0; depth < 10; depth++) {
        layer = layer.map((cell, column, cells) => add(cell, cells[(column + 1) % 10]));
      }
      const seen = range(10);
      layer.forEach((cell, column) => subscribe(cell, (next) => void (seen[column] = next)));
      let value = 0;
      const writeAll = () => sources.forEach((source) => write(source, value));
      return (count) => {
        for (let step = 0; step < count; step++) {
          value = after(value);
          batch(writeAll);
        }
        assert.deepEqual(seen, Array(10).fill(value * 1024));
      };
    },
  };

  const tracked = {
    'dependencies that change on every run'() {
      const source = store(0);
      const pool = range(64).map((value) => store(value));
      // Each run reads the next eight of the pool, and so drops all that the last one read.
      const total = (value, valueAt) => {
        let result = value * 1000;
        for (let offset = 0; offset < 8; offset++) result += valueAt((value * 8 + offset) & 63);
        return result;
      };
      const fromPool = (index) => read(pool[index]);
      const end = track(() => total(read(source), fromPool));
      return writing(source, end, 1, (value) => total(value, (index) => index));
    },
  };

  return { ...plain, ...((track || derive) && derived), ...(track && tracked) };
}
