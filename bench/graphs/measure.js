import { loadLibrary } from '../libraries/index.js';
import { printBestTimes } from '../support/measure.js';
import { workloadsFor } from './workloads.js';

printBestTimes(workloadsFor(await loadLibrary(process.argv[2])));
