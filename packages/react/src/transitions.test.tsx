import { watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { useStore } from '@crosstore/react';
import { memo, startTransition, useLayoutEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';

// `act` would render in one go, and these tests need React to yield halfway.
globalThis.IS_REACT_ACT_ENVIRONMENT = false;
watchProblems();

const READERS = 50;

// React yields every 5 ms, and stops yielding after 5 s. Only the readers move this clock, so a pass
// over them is cut in the same places on any machine.
let time = performance.now();
const dawdle = () => time++;
beforeEach(() => {
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
  return () => clock.mockRestore();
});

const until = (check) => vi.waitFor(check, { timeout: 30_000 });

/**
 * Renders the readers in a transition, and writes to the store while React has yielded halfway.
 * Returns the distinct values that each commit showed.
 */
async function commitsOf(useCount, { mountedBefore }) {
  const count = createStore(0);
  const container = document.createElement('div');
  const commits = [];
  const shown = () => [...container.children].map((output) => output.textContent);
  const writeAfter = new Set([10, 20, 30]);
  let setPass;

  const Reader = memo(function Reader({ index, pass }) {
    const value = useCount(count);
    dawdle();
    if (pass === 1 && writeAfter.delete(index)) {
      queueMicrotask(() => count.update((before) => before + 1));
    }
    useLayoutEffect(() => void commits.push([...new Set(shown())]));
    return <output title={pass}>{value}</output>;
  });

  function App() {
    const [pass, set] = useState(0);
    useLayoutEffect(() => void (setPass = set), []);
    const length = pass || mountedBefore ? READERS : 0;
    return Array.from({ length }, (_, index) => <Reader key={index} index={index} pass={pass} />);
  }

  const root = createRoot(container);
  onTestFinished(() => root.unmount());
  root.render(<App />);
  await until(() => expect(setPass).toBeDefined());
  startTransition(() => setPass(1));
  await until(() => expect(container.querySelectorAll('[title="1"]')).toHaveLength(READERS));
  return { commits, count, shown };
}

const useSelected = (count) => useStore(count, (value) => ({ value })).value;

test.each([
  ['mount', 'no selector', false, useStore],
  ['mount', 'a selector', false, useSelected],
  ['update', 'no selector', true, useStore],
  ['update', 'a selector', true, useSelected],
])(
  '50 slow readers that %s in a transition, with %s, show one value in every commit',
  async (_, __, mountedBefore, useCount) => {
    const { commits, count, shown } = await commitsOf(useCount, { mountedBefore });
    expect(count.get()).toBe(3);
    startTransition(() => count.set(100));
    await until(() => expect(shown()).toEqual(Array(READERS).fill('100')));
    expect(commits.filter((values) => values.length !== 1)).toEqual([]);
  },
);

test('the same scene tears with a bare get()', async () => {
  const { commits } = await commitsOf((count) => count.get(), { mountedBefore: false });
  expect(commits.at(-1).length).toBeGreaterThan(1);
});
