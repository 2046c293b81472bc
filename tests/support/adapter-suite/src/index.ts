import { describe, expect, inject, test } from 'vitest';
import { createBench, type Bench } from './bench';
import { contracts } from './cases/contracts';
import { editsInPlace } from './cases/edits-in-place';
import { failures } from './cases/failures';
import { foreignStores } from './cases/foreign-stores';
import { hydration } from './cases/hydration';
import { lists } from './cases/lists';
import { reading } from './cases/reading';
import { selectors } from './cases/selectors';
import type { Driver } from './driver';
import { watchProblems } from './problems';
import { throughContracts } from './through-contracts';

export { watchProblems };
export { countedStore, deepFreeze, foreignStore } from './stores';

/** Declares the tests that every adapter must pass in a browser. */
export function describeAdapter(name: string, driver: Driver) {
  describe(name, () => {
    const problems = watchProblems();
    const bench = createBench(driver, problems);

    test(`runs on version ${inject('major')} of its framework`, () => {
      expect(driver.major).toBe(inject('major'));
    });
    describeStores(bench);
    describe("other libraries' stores", () => foreignStores(bench));
    describe('contracts', () => {
      contracts(bench);
      describeStores(createBench(throughContracts(driver), problems));
    });
  });
}

function describeStores(bench: Bench) {
  describe('reading', () => reading(bench));
  describe('selectors', () => selectors(bench));
  describe('lists', () => lists(bench));
  describe('edits in place', () => editsInPlace(bench));
  describe('failures', () => failures(bench));
  describe('hydration', () => hydration(bench));
}
