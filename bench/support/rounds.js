import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A section's usual number of rounds, unless `BENCH_ROUNDS` asks for another. */
export const roundsOr = (usual) => Number(process.env.BENCH_ROUNDS ?? usual);

/**
 * Runs a script once per contender and round, each time in a new process, and keeps the lowest of
 * each figure that it prints as JSON. The order turns with each round, so that drift hits all alike.
 */
export function bestOfRounds(script, contenders, usualRounds) {
  const best = Object.fromEntries(contenders.map((contender) => [contender, {}]));
  for (let round = 0; round < roundsOr(usualRounds); round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const contender = contenders[(turn + round) % contenders.length];
      for (const [name, figure] of Object.entries(runOnce(script, contender))) {
        best[contender][name] = Math.min(best[contender][name] ?? Infinity, figure);
      }
    }
  }
  return best;
}

function runOnce(script, contender) {
  const output = execFileSync(process.execPath, ['--expose-gc', fileURLToPath(script), contender], {
    env: { ...process.env, NODE_ENV: 'production' },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output);
}
