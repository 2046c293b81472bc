const SAMPLE_MS = 10;
const SAMPLES = 10;

/**
 * The best time for one step, in nanoseconds. `repeat(count)` takes `count` steps. Finding the count
 * that fills a sample doubles as the warm-up.
 */
export function bestTime(repeat, { now = () => performance.now(), samples = SAMPLES } = {}) {
  const time = (count) => {
    const start = now();
    repeat(count);
    return now() - start;
  };
  let count = 1;
  while (time(count) < SAMPLE_MS || time(count) < SAMPLE_MS) count *= 2;
  let best = Infinity;
  for (let sample = 0; sample < samples; sample++) best = Math.min(best, time(count));
  return (best * 1e6) / count;
}

/** The milliseconds for which this process has run, on all its threads. Other processes add nothing. */
export function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Times each workload, which builds its graph and returns `repeat`, and prints the times as JSON. */
export function printBestTimes(workloads) {
  const times = Object.entries(workloads).map(([name, build]) => {
    const repeat = build();
    // A real app's graph is long-lived, so it is moved out of the young generation first.
    globalThis.gc();
    return [name, bestTime(repeat)];
  });
  console.log(JSON.stringify(Object.fromEntries(times)));
}
