// Shows that a job's cost does not grow with a list, with no clock.

const ITERATION = [Symbol.iterator, 'keys', 'values', 'entries', 'forEach'];
const ARRAY_METHODS = ['map', 'flatMap', 'filter', 'concat', 'every', 'some', 'findIndex', 'sort'];

/** How often `job` iterates over, or copies, an array, a Map or a Set of `size` or more elements. */
export function countPasses(size: number, job: () => unknown): number {
  const originals = [Array, Map, Set].flatMap(({ prototype }) =>
    [...ITERATION, ...ARRAY_METHODS, 'slice']
      .filter((name) => name in prototype)
      .map((name) => ({ prototype, name, method: prototype[name] })),
  );
  let passes = 0;
  for (const { prototype, name, method } of originals) {
    prototype[name] = function (this: any, ...args: unknown[]) {
      const result = method.apply(this, args);
      if ((name === 'slice' ? result.length : (this.length ?? this.size)) >= size) passes++;
      return result;
    };
  }
  try {
    job();
  } finally {
    for (const { prototype, name, method } of originals) prototype[name] = method;
  }
  return passes;
}
