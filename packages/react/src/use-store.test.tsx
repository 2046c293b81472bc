import { countedStore, foreignStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, computed, createStore, transaction } from '@crosstore/core';
import { useStore } from '@crosstore/react';
import { act, cleanup, render, renderHook } from '@testing-library/react';
import {
  StrictMode,
  Suspense,
  useDeferredValue,
  useEffect,
  useLayoutEffect,
  useReducer,
} from 'react';
import { flushSync } from 'react-dom';
import { afterEach, describe, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const problems = watchProblems();
afterEach(cleanup);

describe('in StrictMode', () => {
  const strict = { wrapper: StrictMode };

  test('follows the store, and stops it as often as it started it', () => {
    const { store, counts } = countedStore(1);
    const hook = renderHook(() => useStore(store, (a) => ({ a })), strict);
    act(() => store.set(2));
    expect(hook.result.current).toEqual({ a: 2 });
    expect(counts.starts - counts.stops).toBe(1);
    hook.unmount();
    expect(counts.stops).toBe(counts.starts);
  });

  test("holds one subscription to another library's store, then none", () => {
    const store = foreignStore(1);
    const hook = renderHook(() => useStore(store), strict);
    act(() => store.set(2));
    expect([hook.result.current, store.subscribers.size]).toEqual([2, 1]);
    hook.unmount();
    expect(store.subscribers.size).toBe(0);
  });

  test('shows each edit in place, and gives it a new identity', () => {
    const form = createStore({ address: { city: 'Rome' } });
    const hook = renderHook(() => useStore(form, (s) => s.address), strict);
    for (const city of ['Oslo', 'Lima']) {
      const before = hook.result.current;
      form.get().address.city = city;
      act(() => form.set(form.get()));
      expect(hook.result.current).toEqual({ city });
      expect(hook.result.current).not.toBe(before);
    }
  });
});

test('a selection that writes have passed by still shows an edit in place, and a failure', () => {
  const form = createStore({ count: 0, address: { city: 'Rome' } });
  const cities = [];
  const pick = (state) => state.address ?? state.missing.address;
  renderHook(() => {
    try {
      cities.push(useStore(form, pick).city);
    } catch {
      cities.push('failed');
    }
  });
  for (const count of [1, 2]) act(() => form.update((state) => ({ ...state, count })));
  act(() =>
    batch(() => {
      form.get().address.city = 'Oslo';
      form.set(form.get());
      form.update((state) => ({ ...state, count: 3 }));
    }),
  );
  const { address } = form.get();
  act(() => form.set({}));
  act(() => form.set({ address }));
  expect(cities).toEqual(['Rome', 'Oslo', 'failed', 'Oslo']);
});

describe('changing arguments', () => {
  test('a new selector applies in the same render, without subscribing again', () => {
    const { store, counts } = countedStore({ a: 'A', b: 'B' });
    const renders = [];
    const hook = renderHook((key) => renders.push(useStore(store, (s) => s[key])), {
      initialProps: 'a',
    });
    hook.rerender('b');
    act(() => store.set({ a: 'A2', b: 'B' }));
    act(() => store.set({ a: 'A2', b: 'B2' }));
    expect(renders).toEqual(['A', 'B', 'B2']);
    expect(counts).toEqual({ starts: 1, stops: 0 });
  });

  test("an inline selector's equal result keeps its identity", () => {
    const store = createStore({ a: 1, b: 1 });
    const hook = renderHook(() => useStore(store, (s) => ({ a: s.a })));
    const first = hook.result.current;
    act(() => store.set({ a: 1, b: 2 }));
    hook.rerender();
    expect(hook.result.current).toBe(first);
  });

  test('a selector that stays the same runs once per change', () => {
    const store = createStore(1);
    const selector = vi.fn((a) => ({ nested: { a } }));
    const hook = renderHook(() => useStore(store, selector));
    hook.rerender();
    createStore(0).set(1);
    hook.rerender();
    act(() => store.set(2));
    expect(selector.mock.calls).toEqual([[1], [2]]);
  });

  test('a selector can come and go', () => {
    const store = createStore({ a: 1 });
    const hook = renderHook(({ selector }) => useStore(store, selector), { initialProps: {} });
    hook.rerender({ selector: (s) => s.a });
    expect(hook.result.current).toBe(1);
    hook.rerender({});
    expect(hook.result.current).toBe(store.get());
  });

  test('a new equals applies', () => {
    const store = createStore(1);
    const hook = renderHook(
      (tolerance) => useStore(store, undefined, (a, b) => Math.abs(a - b) <= tolerance),
      { initialProps: 5 },
    );
    act(() => store.set(3));
    expect(hook.result.current).toBe(1);
    hook.rerender(0);
    expect(hook.result.current).toBe(3);
  });

  test('a new store applies in the same render, and the old one is let go', () => {
    const [first, second] = [countedStore('first'), countedStore('second')];
    const renders = [];
    const hook = renderHook((store) => renders.push(useStore(store)), {
      initialProps: first.store,
    });
    hook.rerender(second.store);
    act(() => first.store.set('ignored'));
    act(() => second.store.set('followed'));
    expect(renders).toEqual(['first', 'second', 'followed']);
    expect(first.counts).toEqual({ starts: 1, stops: 1 });
  });

  test.each([
    ['a primitive', (state) => state.a, 2],
    ['a fresh object', (state) => ({ a: state.a }), { a: 2 }],
  ])('a store of %s that is built in each render does not loop', (_, pick, expected) => {
    const store = createStore({ a: 1 });
    let renders = 0;
    const hook = renderHook(() => (renders++, useStore(computed(() => pick(store.get())))));
    act(() => store.set({ a: 2 }));
    expect(hook.result.current).toEqual(expected);
    expect(renders).toBeLessThan(5);
  });
});

test.each([
  ['layout effect', useLayoutEffect],
  ['effect', useEffect],
])("a write in a child's %s, before the parent has subscribed, is shown", (_, useSomeEffect) => {
  const store = createStore('before');
  function Child() {
    useSomeEffect(() => store.set('after'), []);
    return null;
  }
  function Parent() {
    return (
      <>
        {useStore(store)}
        <Child />
      </>
    );
  }
  expect(render(<Parent />).container.textContent).toBe('after');
});

test('a render that suspends for good starts nothing', async () => {
  const { store, counts } = countedStore(0);
  const never = new Promise(() => {});
  function Stuck() {
    useStore(store);
    throw never;
  }
  const view = await act(async () =>
    render(
      <Suspense fallback="waiting">
        <Stuck />
      </Suspense>,
    ),
  );
  expect(view.container.textContent).toBe('waiting');
  expect(counts.starts).toBe(0);
});

test('useDeferredValue lets a view lag behind the store', () => {
  const store = createStore('old');
  const renders = [];
  renderHook(() => {
    const value = useStore(store);
    renders.push(`${value} ${useDeferredValue(value)}`);
  });
  act(() => store.set('new'));
  expect(renders).toEqual(['old old', 'new old', 'new new']);
});

test.each([[undefined], [0], [{ a: 1 }]])('%o in place of a store gets a clear error', (value) => {
  expect(() => renderHook(() => useStore(value))).toThrow('Pass the store, not its value');
  // React 18 logs it too.
  problems.length = 0;
});

describe('a value that flushSync rendered and that is then taken back', () => {
  function setUp() {
    const store = createStore('old');
    const shown = [];
    const hook = renderHook(() => {
      shown.push(useStore(store));
      return useReducer((count) => count + 1, 0)[1];
    });
    const showNew = () => {
      store.set('new');
      flushSync(hook.result.current);
    };
    return { store, shown, showNew };
  }

  test('goes when the transaction fails', () => {
    const { shown, showNew } = setUp();
    const fail = () => {
      showNew();
      throw new Error('No');
    };
    act(() => expect(() => transaction(fail)).toThrow('No'));
    expect(shown).toEqual(['old', 'new', 'old']);
  });

  test('goes when the batch ends', () => {
    const { store, shown, showNew } = setUp();
    act(() => batch(() => (showNew(), store.set('old'))));
    expect(shown).toEqual(['old', 'new', 'old']);
  });
});
