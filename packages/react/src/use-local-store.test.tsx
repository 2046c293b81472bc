import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { autorun, createStore } from '@crosstore/core';
import { useLocalStore, useStore } from '@crosstore/react';
import { act, cleanup, fireEvent, render, renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import { afterEach, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
watchProblems();
afterEach(cleanup);

test('each component has its own store, until it is mounted anew', () => {
  function Counter() {
    const count = useLocalStore(() => createStore(0));
    return <button onClick={() => count.update((n) => n + 1)}>{useStore(count)}</button>;
  }
  const counters = (...keys) => keys.map((key) => <Counter key={key} />);
  const view = render(counters('a', 'b'), { wrapper: StrictMode });
  fireEvent.click(view.container.firstChild);
  view.rerender(counters('a', 'b'));
  expect(view.container.textContent).toBe('10');
  view.rerender(counters('c', 'b'));
  expect(view.container.textContent).toBe('00');
});

test('creates once, returns anything, and does not subscribe', () => {
  const create = vi.fn(() => countedStore(0));
  let renders = 0;
  const hook = renderHook(() => (renders++, useLocalStore(() => create())));
  hook.rerender();
  act(() => hook.result.current.store.set(1));
  expect(create).toHaveBeenCalledOnce();
  expect([renders, hook.result.current.counts.starts]).toEqual([2, 0]);
});

test('what create reads is no dependency of an autorun that renders', () => {
  const seed = createStore(1);
  let runs = 0;
  const stop = autorun(() => {
    runs++;
    renderHook(() => useLocalStore(() => createStore(seed.get())));
  });
  seed.set(2);
  stop();
  expect(runs).toBe(1);
});
