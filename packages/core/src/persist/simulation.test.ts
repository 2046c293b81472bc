import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { soak } from '../../test/soak';
import { MEDIA, StorageSimulation } from '../../test/storage-simulation';
import * as core from '../index';
import { sync } from '../sync/index';
import { persist } from './index';

watchErrors();
beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }));
afterEach(() => void vi.useRealTimers());

/** `SEEDS=3000` runs that many, and `SEED=17,18` runs those and prints what happened. */
const { SEED, SEEDS } = process.env;
const range = Array.from({ length: Number(SEEDS ?? soak(30, 300)) }, (_, n) => n);
/** Each reaches a race that few seeds do. */
const RARE = [
  9, 82, 86, 89, 118, 121, 240, 348, 417, 705, 770, 789, 811, 1211, 1636, 1695, 1966, 2401, 2977,
  3632, 3976, 5199, 6027, 6176, 6678, 6890,
];
const seeds = SEED ? SEED.split(',').map(Number) : [...new Set([...range, ...RARE])];

async function simulate(library, seeds: number[]) {
  const failures: string[] = [];
  let checked = 0;
  for (const seed of seeds) {
    const simulation = new StorageSimulation(seed, library);
    try {
      checked += await simulation.run();
    } catch (error) {
      failures.push(
        `seed ${seed} (${MEDIA[seed % MEDIA.length]}, ${simulation.trace[0]}): ${(error as Error).message}`,
      );
    }
    if (SEED) process.stdout.write(`seed ${seed}\n${simulation.trace.join('\n')}\n`);
  }
  return { failures, checked };
}

test('no flushed write is lost, and no removed item returns', { timeout: 3_600_000 }, async () => {
  const { failures, checked } = await simulate({ ...core, persist, sync }, seeds);
  expect(failures.join('\n')).toBe('');
  expect(checked).toBeGreaterThan(seeds.length * 3);
});
