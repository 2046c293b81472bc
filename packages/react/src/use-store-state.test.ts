import { foreignStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, computed, createStore, field } from '@crosstore/core';
import { useStoreState } from '@crosstore/react';
import { act, cleanup, renderHook } from '@testing-library/react';
import { afterEach, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
watchProblems();
afterEach(cleanup);

function mount(store) {
  const hook = renderHook((current) => useStoreState(current), { initialProps: store });
  return { ...hook, value: () => hook.result.current[0], set: hook.result.current[1] };
}

test.each([
  ['a core store', () => createStore(0)],
  ['a field', () => field(createStore({ count: 0 }), 'count')],
  ["another library's store", () => foreignStore(0)],
])('sets %s by value and by updater, each on the latest value', (_, create) => {
  const { value, set } = mount(create());
  act(() => set(10));
  expect(value()).toBe(10);
  act(() => batch(() => [1, 2].forEach((step) => set((count) => count + step))));
  expect(value()).toBe(13);
});

test('the setter keeps its identity for as long as the store does', () => {
  const [first, second] = [createStore(0), createStore(0)];
  const { result, rerender, set } = mount(first);
  act(() => set(1));
  expect(result.current[1]).toBe(set);
  rerender(second);
  act(() => result.current[1](2));
  expect([first.get(), second.get()]).toEqual([1, 2]);
});

test('setting the current object is no change, as with useState', () => {
  const store = createStore({ a: 1 });
  const subscriber = vi.fn();
  store.subscribe(subscriber);
  const { value, set } = mount(store);
  act(() => set(value()));
  act(() => set((state) => state));
  expect(subscriber).toHaveBeenCalledOnce();
});

test('a function is stored through an updater', () => {
  const { value, set } = mount(createStore(null));
  act(() => set(() => parseInt));
  expect(value()).toBe(parseInt);
});

test('setting a read-only store gets a clear error', () => {
  const { set } = mount(computed(() => 1));
  expect(() => set(2)).toThrow(/^Crosstore: .* read-only/);
});
