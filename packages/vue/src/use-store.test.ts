import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, createStore } from '@crosstore/core';
import { useStore } from '@crosstore/vue';
import { enableAutoUnmount, mount } from '@vue/test-utils';
import { get, writable } from 'svelte/store';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  computed,
  effectScope,
  h,
  isProxy,
  isRef,
  isShallow,
  KeepAlive,
  nextTick,
  reactive,
  ref,
  shallowRef,
  watch,
} from 'vue';
import { inScope } from '../test/in-scope';

watchProblems();
enableAutoUnmount(afterEach);

describe('the ref', () => {
  test('is shallow, and holds no proxy even inside a reactive object', () => {
    const store = createStore({ nested: {} });
    const value = inScope(() => useStore(store));
    expect([isRef(value), isShallow(value), isProxy(value.value)]).toEqual([true, true, false]);
    expect(reactive({ value }).value).toBe(store.get());
  });

  test('holds an instance with a #private field, read or assigned', () => {
    class Account {
      #balance;
      constructor(balance) {
        this.#balance = balance;
      }
      get balance() {
        return this.#balance;
      }
    }
    const store = createStore(new Account(1));
    const account = inScope(() => useStore(store));
    expect(account.value).toBe(store.get());
    expect(account.value.balance).toBe(1);
    account.value = new Account(2);
    expect([account.value.balance, store.get().balance]).toEqual([2, 2]);
  });

  test("feeds Vue's computed and watch, which hear only of changes", async () => {
    const store = createStore({ a: 1, b: 1 });
    const seen = [];
    const doubled = inScope(() => {
      const a = useStore(store, (s) => s.a);
      watch(a, (value, previous) => seen.push([previous, value]));
      return computed(() => a.value * 2);
    });
    store.set({ a: 1, b: 2 });
    await nextTick();
    store.set({ a: 2, b: 2 });
    expect(doubled.value).toBe(4);
    await nextTick();
    expect(seen).toEqual([[1, 2]]);
  });

  test('fires watch for a Map that was edited in place', async () => {
    const store = createStore(new Map());
    const callback = vi.fn();
    inScope(() => watch(useStore(store), callback));
    store.update((map) => map.set('a', 1));
    await nextTick();
    expect(callback).toHaveBeenCalledOnce();
  });

  test('a watcher of two stores sees a batch whole', async () => {
    const stores = [createStore(0), createStore(0)];
    const seen = [];
    inScope(() => watch([useStore(stores[0]), useStore(stores[1])], (both) => seen.push(both)));
    batch(() => stores.forEach((store) => store.set(1)));
    await nextTick();
    expect(seen).toEqual([[1, 1]]);
  });

  test('follows the refs that its selector reads', () => {
    const key = ref('a');
    const value = inScope(() => useStore(createStore({ a: 'A', b: 'B' }), (s) => s[key.value]));
    expect(value.value).toBe('A');
    key.value = 'b';
    expect(value.value).toBe('B');
  });
});

describe('a store that changes', () => {
  test.each([
    ['a getter', shallowRef, (holder) => () => holder.value],
    ['a shallow ref', shallowRef, (holder) => holder],
    ['a deep ref', ref, (holder) => holder],
  ])('is followed through %s, and the old one is let go', (_, hold, pass) => {
    const [first, second] = [countedStore({ n: 1 }), countedStore({ n: 2 })];
    const holder = hold(first.store);
    const value = inScope(() => useStore(pass(holder)));
    holder.value = second.store;
    expect(value.value).toBe(second.store.get());
    second.store.set({ n: 3 });
    first.store.set({ n: 4 });
    expect(value.value).toEqual({ n: 3 });
    expect(first.counts).toEqual({ starts: 1, stops: 1 });
  });

  test('a getter that gives the same store again does not subscribe again', () => {
    const { store, counts } = countedStore(0);
    const unrelated = ref(0);
    inScope(() => useStore(() => (unrelated.value, store)));
    unrelated.value++;
    expect(counts).toEqual({ starts: 1, stops: 0 });
  });
});

describe('lifetime', () => {
  test('ends with the effect scope', () => {
    const { store, counts } = countedStore(0);
    const scope = effectScope();
    const value = scope.run(() => useStore(store));
    store.set(1);
    expect([value.value, counts.stops]).toEqual([1, 0]);
    scope.stop();
    expect(counts).toEqual({ starts: 1, stops: 1 });
  });

  test.each([
    ['a core store', createStore],
    ["another library's store", writable],
  ])('after its scope has stopped, a write to %s builds on the current value', (_, create) => {
    const store = create(['first']);
    const scope = effectScope();
    const list = scope.run(() => useStore(store));
    expect(list.value).toEqual(['first']);
    scope.stop();
    store.set(['first', 'second']);
    list.value = [...list.value, 'third'];
    expect(get(store)).toEqual(['first', 'second', 'third']);
  });

  test('a cached vnode that mounts again starts on the live value', async () => {
    const store = createStore('initial');
    store.set('live');
    const seen = [];
    // What `v-once` and `v-memo` keep: a vnode that still points at its last element.
    const cached = h({ setup: () => (seen.push(useStore(store).value), () => h('p')) });
    const wrapper = mount(({ open }) => (open ? h('div', [cached]) : null), {
      props: { open: true },
    });
    for (const open of [false, true]) await wrapper.setProps({ open });
    expect(seen).toEqual(['live', 'live']);
  });

  test('catches up when a paused scope resumes', async () => {
    const store = createStore(0);
    const scope = effectScope();
    const seen = [];
    scope.run(() => watch(useStore(store), (value) => seen.push(value)));
    scope.pause();
    store.set(1);
    await nextTick();
    expect(seen).toEqual([]);
    scope.resume();
    await nextTick();
    expect(seen).toEqual([1]);
    scope.stop();
  });

  test('outside any scope it follows the store, with no warning', () => {
    const store = createStore(0);
    const value = useStore(store);
    expect(value.value).toBe(0);
    store.set(1);
    expect(value.value).toBe(1);
  });

  test('under KeepAlive it lasts until the component leaves the cache', async () => {
    const { store, counts } = countedStore('first');
    const Reader = {
      setup() {
        const value = useStore(store);
        return () => h('p', value.value);
      },
    };
    const pages = { reader: Reader, a: { render: () => 'a' }, b: { render: () => 'b' } };
    const wrapper = mount(({ page }) => h('div', h(KeepAlive, { max: 2 }, [h(pages[page])])), {
      props: { page: 'reader' },
    });

    await wrapper.setProps({ page: 'a' });
    store.set('while away');
    await wrapper.setProps({ page: 'reader' });
    expect(wrapper.text()).toBe('while away');
    expect(counts).toEqual({ starts: 1, stops: 0 });

    for (const page of ['a', 'b']) await wrapper.setProps({ page });
    expect(counts).toEqual({ starts: 1, stops: 1 });
  });
});
