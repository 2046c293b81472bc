import { loadLibrary } from '../libraries/index.js';
import { bestTime } from '../support/measure.js';
import { workloadsFor } from './workloads.js';

const workloads = Object.entries(workloadsFor(await loadLibrary(process.argv[2])));
const times = workloads.map(([name, build]) => {
  const repeat = build();
  // A real app's graph is long-lived, so it is moved out of the young generation first.
  globalThis.gc();
  return [name, bestTime(repeat)];
});
console.log(JSON.stringify(Object.fromEntries(times)));
