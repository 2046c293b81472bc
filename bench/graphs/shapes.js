import assert from 'node:assert/strict';

export const range = (length) => Array.from({ length }, (_, index) => index);

/** Written values stay small integers, and each differs from the one before. */
export const after = (value) => (value + 1) & 0xffff;

/**
 * Graphs of computed stores, watched through `observe(store, run)`. Each builds its graph and returns
 * `repeat(count)`, which takes that many steps and then checks what the observers saw.
 */
export function shapesFor({ store, read, write, batch, track, derive }, observe) {
  const map = (source, fn) => (track ? track(() => fn(read(source))) : derive(source, fn));
  const add = (a, b) => (track ? track(() => read(a) + read(b)) : derive([a, b], (x, y) => x + y));
  const sum = (sources) =>
    track
      ? track(() => sources.reduce((total, source) => total + read(source), 0))
      : derive(sources, (...values) => values.reduce((total, value) => total + value, 0));

  /** Writes `source`, and expects an observer on each of `ends` to get `expected(value)`. */
  function writing(source, ends, expected) {
    let value = 0;
    let calls = 0;
    let seen;
    for (const end of ends) {
      observe(end, (next) => {
        calls++;
        seen = next;
      });
    }
    return (count) => {
      calls = 0;
      for (let step = 0; step < count; step++) write(source, (value = after(value)));
      assert.equal(seen, expected(value));
      assert.equal(calls, count * ends.length);
    };
  }

  return {
    /** One store with `observers` of its own. */
    direct(observers) {
      const source = store(0);
      return writing(source, Array(observers).fill(source), (value) => value);
    },

    chain(length) {
      const source = store(0);
      const end = range(length).reduce((link) => map(link, (value) => value + 1), source);
      return writing(source, [end], (value) => value + length);
    },

    diamond(width) {
      const source = store(0);
      const end = sum(range(width).map((offset) => map(source, (value) => value + offset)));
      return writing(source, [end], (value) => value * width + (width * (width - 1)) / 2);
    },

    /** One source, and `width` computed stores with an observer each. */
    fan(width) {
      const source = store(0);
      const ends = range(width).map(() => map(source, (value) => value * 2));
      return writing(source, ends, (value) => value * 2);
    },

    grid(size) {
      const sources = range(size).map(() => store(0));
      let layer = sources;
      for (let depth = 0; depth < size; depth++) {
        layer = layer.map((cell, column, cells) => add(cell, cells[(column + 1) % size]));
      }
      const seen = range(size);
      layer.forEach((cell, column) => observe(cell, (next) => void (seen[column] = next)));
      let value = 0;
      const writeAll = () => sources.forEach((source) => write(source, value));
      return (count) => {
        for (let step = 0; step < count; step++) {
          value = after(value);
          batch(writeAll);
        }
        assert.deepEqual(seen, Array(size).fill(value * 2 ** size));
      };
    },

    // The rest need `track`.

    repeatedReads(reads) {
      const source = store(0);
      const end = track(() => {
        let total = 0;
        for (let index = 0; index < reads; index++) total += read(source);
        return total;
      });
      return writing(source, [end], (value) => value * reads);
    },

    /** Each run reads the next eight of a pool, and so drops all that the last one read. */
    changingSources() {
      const source = store(0);
      const pool = range(64).map((value) => store(value));
      const total = (value, valueAt) => {
        let result = value * 1000;
        for (let offset = 0; offset < 8; offset++) result += valueAt((value * 8 + offset) & 63);
        return result;
      };
      const fromPool = (index) => read(pool[index]);
      const end = track(() => total(read(source), fromPool));
      return writing(source, [end], (value) => total(value, (index) => index));
    },

    /** A step builds `depth` layers of four observed cells, and writes the four sources once. */
    builtAndUpdated(depth) {
      const [first, second] = [
        [1, 2, 3, 4],
        [4, 3, 2, 1],
      ];
      const nextValues = ([a, b, c, d]) => [b, a - c, b + d, c];
      const nextCells = ([a, b, c, d]) => [
        track(() => read(b)),
        track(() => read(a) - read(c)),
        track(() => read(b) + read(d)),
        track(() => read(c)),
      ];
      const expected = range(depth).reduce(nextValues, second);
      const ignore = () => {};
      return (count) => {
        for (let step = 0; step < count; step++) {
          const sources = first.map((value) => store(value));
          let layer = sources;
          for (let built = 1; built < depth; built++) {
            layer = nextCells(layer);
            for (const cell of layer) observe(cell, ignore);
          }
          const seen = [];
          nextCells(layer).forEach((cell, index) => observe(cell, (next) => (seen[index] = next)));
          batch(() => sources.forEach((source, index) => write(source, second[index])));
          assert.deepEqual(seen, expected);
        }
      };
    },
  };
}
