import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect } from 'vitest';
import * as Y from 'yjs';
import entries from '../../../../entries.json';
import { bundle, evaluate } from '../../../../packages/core/test/copies';

const packages = join(import.meta.dirname, '../../../../packages');
const RUNTIME = Symbol.for('crosstore');

/** Two targets give two builds whose minified names and class fields differ. */
const TARGETS = { a: 'es2022', b: 'es2021' };

/** A new copy of core's entries or of one adapter. It is bundled from source, so it needs no build. */
export function load(build: 'a' | 'b', id = 'core', peers: object = { yjs: Y }) {
  const entry = Object.values<any>(entries[id]).map(
    (file) => `export * from './${id}/${file.default ?? file}';`,
  );
  const script = bundle(entry.join('\n'), packages, [
    `--target=${TARGETS[build]}`,
    `--alias:@crosstore/core=./core/${entries.core['.']}`,
    `--alias:@crosstore/core/adapter=./core/${entries.core['./adapter']}`,
    ...['yjs', 'react', 'vue', 'solid-js', 'svelte'].map((peer) => `--external:${peer}`),
  ]);
  return evaluate(script, { ...peers });
}

/** The next copy to load makes a new runtime. Copies that have loaded keep theirs. */
function openPage() {
  delete globalThis[RUNTIME];
}

/** Declares `tests` for both builds on one page. Each test gets new copies on a new runtime. */
export function onOnePage(tests: (a, b) => void, loadB = load) {
  describePair('on one page', tests, () => {
    openPage();
    return [load('a'), loadB('b')];
  });
}

/** Declares `tests` for each build in a tab of its own. */
export function onTwoPages(tests: (a, b) => void) {
  describePair('on two pages', tests, () =>
    (['a', 'b'] as const).map((build) => (openPage(), load(build))),
  );
}

function describePair(title: string, tests: (a, b) => void, loadBoth: () => any[]) {
  describe(title, () => {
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
