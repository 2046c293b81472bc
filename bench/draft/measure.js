import assert from 'node:assert/strict';
import { bestTime } from '../support/measure.js';
import { contenders } from './contenders.js';
import { workloads } from './workloads.js';

const toReducer = await contenders[process.argv[2]]();

const times = {};
for (const [name, workload] of Object.entries(workloads)) {
  const reduce = toReducer(workload.edit);
  let state = workload.state();
  times[name] = bestTime((steps) => {
    const before = state;
    for (let step = 0; step < steps; step++) state = reduce(state);
    assert.equal(workload.count(state), workload.count(before) + steps);
  });
}
console.log(JSON.stringify(times));
