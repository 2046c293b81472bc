import { foreignStore, watchProblems } from '@crosstore/adapter-suite';
import { computed, createStore, field } from '@crosstore/core';
import { useSignal } from '@crosstore/solid';
import { expect, test, vi } from 'vitest';
import { inRoot, mount } from '../test/mount';
import { flush } from '../test/version';

watchProblems();

test('binds an input both ways', () => {
  const store = createStore('first');
  const input = mount(() => {
    const [text, setText] = useSignal(store);
    return <input value={text()} onInput={(event) => setText(event.currentTarget.value)} />;
  }).querySelector('input');

  input.value = 'typed';
  input.dispatchEvent(new Event('input', { bubbles: true }));
  expect(store.get()).toBe('typed');
  store.set('written');
  flush();
  expect(input.value).toBe('written');
});

test.each([
  ['a core store', () => createStore(0)],
  ['a field', () => field(createStore({ count: 0 }), 'count')],
  ["another library's store", () => foreignStore(0)],
])('sets %s by value and by updater, each on the latest value', (_, create) => {
  const [count, setCount] = inRoot(() => useSignal(create()));
  setCount(10);
  setCount((value) => value + 1);
  setCount((value) => value + 2);
  flush();
  expect(count()).toBe(13);
});

test('setting the current object is no change, as with a signal', () => {
  const store = createStore({ a: 1 });
  const subscriber = vi.fn();
  store.subscribe(subscriber);
  const [state, setState] = inRoot(() => useSignal(store));
  setState(state());
  setState((value) => value);
  expect(subscriber).toHaveBeenCalledOnce();
});

test('a function is stored through an updater', () => {
  const [value, setValue] = inRoot(() => useSignal(createStore(null)));
  setValue(() => parseInt);
  flush();
  expect(value()).toBe(parseInt);
});

test('setting a read-only store gets a clear error', () => {
  const [, set] = inRoot(() => useSignal(computed(() => 1)));
  expect(() => set(2)).toThrow(/^Crosstore: .* read-only/);
});
