import { createStore } from '@crosstore/core';
import { useStore } from '@crosstore/solid';
import * as solid from 'solid-js';
import { hydrate } from 'solid-js/web';
import { expect, onTestFinished, test } from 'vitest';
import { inRoot } from '../test/mount';
import { Boundary, flush } from '../test/version';

test("the rendered value is shown exactly where Solid 2's isHydrating is true", () => {
  const store = createStore('rendered');
  store.set('live');
  const seen = {};
  const Probe = ({ name }) => {
    seen[name] ??= [solid.isHydrating(), solid.untrack(useStore(store))];
  };

  // The first boundary failed on the server, so its content is made anew during hydration.
  let isFirst = true;
  const failures = new Proxy({}, { has: () => isFirst && !(isFirst = false), get: () => 'failed' });
  globalThis._$HY = { events: [], completed: new WeakSet(), r: failures };
  const page = () => [
    <Boundary fallback={() => undefined}>
      <Probe name="retried" />
    </Boundary>,
    <Probe name="hydrated" />,
  ];
  onTestFinished(hydrate(page, document.createElement('div')));
  flush();
  inRoot(() => <Probe name="later" />);

  expect(seen).toEqual({
    retried: [false, 'live'],
    hydrated: [true, 'rendered'],
    later: [false, 'live'],
  });
});
