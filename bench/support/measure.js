const SAMPLE_MS = 15;
const SAMPLES = 12;

/**
 * The best time for one step, in nanoseconds. `repeat(count)` takes `count` steps. Finding the count
 * that fills a sample doubles as the warm-up.
 */
export function bestTime(repeat) {
  const time = (count) => {
    const start = performance.now();
    repeat(count);
    return performance.now() - start;
  };
  let count = 1;
  while (time(count) < SAMPLE_MS || time(count) < SAMPLE_MS) count *= 2;
  let best = Infinity;
  for (let sample = 0; sample < SAMPLES; sample++) best = Math.min(best, time(count));
  return (best * 1e6) / count;
}
