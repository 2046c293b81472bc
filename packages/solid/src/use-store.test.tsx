import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, createStore, transaction } from '@crosstore/core';
import { useStore } from '@crosstore/solid';
import { createMemo, createRoot, createSignal, For, Show, untrack } from 'solid-js';
import { writable } from 'svelte/store';
import { expect, test } from 'vitest';
import { inRoot, mount } from '../test/mount';
import { flush, major } from '../test/version';

watchProblems();

test('a value that was read stays as it was', () => {
  const store = createStore({ x: 1 });
  const state = inRoot(() => useStore(store));
  const first = state();
  store.set({ x: 2 });
  flush();
  expect([first.x, state().x]).toEqual([1, 2]);
});

test('an accessor updates when a signal would', async () => {
  const store = createStore('old');
  const value = inRoot(() => useStore(store));
  store.set('new');
  expect(value()).toBe(major === 1 ? 'new' : 'old');
  await Promise.resolve();
  expect(value()).toBe('new');
});

test('a memo over two stores never sees half a batch', () => {
  const [a, b] = [createStore(0), createStore(0)];
  const seen = [];
  mount(() => {
    const [first, second] = [useStore(a), useStore(b)];
    const sum = createMemo(() => (seen.push([first(), second()]), first() + second()));
    return <p>{sum()}</p>;
  });
  batch(() => [b.set(1), a.set(1)]);
  flush();
  expect(seen).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

test('a selector that a signal reruns inside a failed transaction ends on the restored value', () => {
  const store = createStore({ a: 'A', b: 'B' });
  const [key, setKey] = createSignal('a');
  const value = inRoot(() => useStore(store, (s) => s[key()]));
  const failing = () => {
    store.set({ a: 'A', b: 'taken back' });
    setKey('b');
    flush();
    throw new Error(value());
  };
  expect(() => transaction(failing)).toThrow('taken back');
  flush();
  expect(value()).toBe('B');
});

test('<For> keeps the rows whose objects stay', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((text) => ({ text }));
  const store = createStore([a, b]);
  const container = mount(() => {
    const rows = useStore(store);
    return <For each={rows()}>{(row) => <li>{row.text}</li>}</For>;
  });
  const kept = container.querySelectorAll('li')[1];
  store.set([b, c]);
  flush();
  expect(container.textContent).toBe('bc');
  expect(container.querySelector('li')).toBe(kept);
});

test('a component may write to a store while it is being set up', () => {
  const store = createStore('before');
  function Writer() {
    store.set('after');
    return null;
  }
  const container = mount(() => {
    const value = useStore(store);
    return (
      <p>
        {value()}
        <Writer />
      </p>
    );
  });
  flush();
  expect(container.textContent).toBe('after');
});

test('unsubscribes with its root', () => {
  const { store, counts } = countedStore(0);
  const dispose = createRoot((dispose) => (useStore(store), dispose));
  expect(counts).toEqual({ starts: 1, stops: 0 });
  dispose();
  expect(counts).toEqual({ starts: 1, stops: 1 });
});

test.each([
  ['a core store', createStore],
  ["another library's store", writable],
])('after its root is gone, an accessor still reads the current value of %s', (_, create) => {
  const store = create('first');
  const [value, dispose] = createRoot((dispose) => [useStore(store), dispose]);
  dispose();
  store.set('second');
  expect(value()).toBe('second');
});

test('after its root is gone, a selection keeps its last value', () => {
  const store = createStore([{ text: 'first' }]);
  const [text, dispose] = createRoot((dispose) => [useStore(store, (all) => all[0].text), dispose]);
  dispose();
  store.set([]);
  expect(text()).toBe('first');
});

test('unsubscribes when <Show> hides its component', () => {
  const { store, counts } = countedStore('shown');
  const visible = createStore(true);
  function Reader() {
    const value = useStore(store);
    return <p>{value()}</p>;
  }
  const container = mount(() => {
    const isVisible = useStore(visible);
    return (
      <Show when={isVisible()}>
        <Reader />
      </Show>
    );
  });
  expect(container.textContent).toBe('shown');
  visible.set(false);
  flush();
  expect([container.textContent, counts.stops]).toEqual(['', 1]);
});

test('in a memo it moves to another store, and lets go of the old one', () => {
  const [first, second] = [countedStore('first'), countedStore('second')];
  const [store, setStore] = createSignal(first.store);
  const current = inRoot(() => createMemo(() => useStore(store())));
  const value = () => untrack(() => current()());
  expect(value()).toBe('first');
  setStore(second.store);
  flush();
  second.store.set('followed');
  flush();
  expect(value()).toBe('followed');
  expect(first.counts).toEqual({ starts: 1, stops: 1 });
});
