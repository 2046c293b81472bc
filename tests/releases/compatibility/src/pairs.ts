import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect } from 'vitest';
import * as Y from 'yjs';
import entries from '../../../../entries.json';
import { bundle, bundleRelease, evaluate, releases } from '../../../../packages/core/test/copies';

/** The name that stands for the working tree, beside the releases' commits. */
export const TODAY = 'today';

const packages = join(import.meta.dirname, '../../../../packages');
const RUNTIME = Symbol.for('crosstore');

/** A new copy of core's entries or of one adapter. Today's is built from source, so it needs no build. */
export function load(version: string, id = 'core', peers: object = { yjs: Y }) {
  const script = version === TODAY ? bundleToday(id) : bundleRelease(version, `@crosstore/${id}`);
  return evaluate(script, { ...peers });
}

function bundleToday(id: string) {
  const entry = Object.values<any>(entries[id]).map(
    (file) => `export * from './${id}/${file.default ?? file}';`,
  );
  return bundle(entry.join('\n'), packages, [
    `--alias:@crosstore/core=./core/${entries.core['.']}`,
    `--alias:@crosstore/core/adapter=./core/${entries.core['./adapter']}`,
    ...['yjs', 'react', 'vue', 'solid-js', 'svelte'].map((peer) => `--external:${peer}`),
  ]);
}

/** The next copy to load makes a new runtime. Copies that have loaded keep theirs. */
export function openPage() {
  delete globalThis[RUNTIME];
}

const bothWays = releases.flatMap((release) => [
  [release, TODAY],
  [TODAY, release],
]);

/**
 * Declares `tests` for each release beside today's code on one page: with either as `a`, and with
 * either loading first. Each test gets new copies on a new runtime.
 */
export function onOnePage(tests: (a, b) => void, loadB = load) {
  for (const [versionA, versionB] of bothWays) {
    for (const first of [versionA, versionB]) {
      describePair(`a is ${versionA}, b is ${versionB}, ${first} loads first`, tests, () => {
        openPage();
        const early = first === versionB ? loadB(versionB) : undefined;
        return [load(versionA), early ?? loadB(versionB)];
      });
    }
  }
}

/** Declares `tests` for each release in one tab and today's code in another, with either as `a`. */
export function onTwoPages(tests: (a, b) => void) {
  for (const versions of bothWays) {
    describePair(`a is ${versions[0]}, b is ${versions[1]}, on two pages`, tests, () =>
      versions.map((version) => (openPage(), load(version))),
    );
  }
}

function describePair(title: string, tests: (a, b) => void, loadBoth: () => any[]) {
  // The configuration runs only the tests that have this word in their name.
  describe(`copies: ${title}`, () => {
    const copies: any[] = [{}, {}];
    const errors: unknown[] = [];
    beforeEach(() => {
      for (const [index, copy] of loadBoth().entries()) {
        Object.assign(copies[index], copy);
        copy.onStoreError?.((error) => errors.push(error));
      }
    });
    afterEach(() => {
      const reported = errors.splice(0).filter((error) => !(error instanceof ExpectedError));
      expect(reported, 'errors that were reported').toEqual([]);
    });
    tests(copies[0], copies[1]);
  });
}

/** Any other error that is reported fails the test. */
export class ExpectedError extends Error {}
