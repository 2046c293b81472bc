import { autorun, batch, computed, createStore, lens, transaction } from '@crosstore/core';
import { expect, test } from 'vitest';
import type { Bench } from '../bench';
import { countedStore, deepFreeze } from '../stores';

export function reading({ act, driver, mount, read }: Bench) {
  test('shows the live value from the first render, then each change', async () => {
    const store = createStore('initial');
    store.set('live');
    const view = await read(store);
    await act(() => store.set('next'));
    expect(view.takeRenders()).toEqual(['live', 'next']);
    expect(view.text()).toBe('next');
  });

  test('follows a computed store, and renders only when it changes', async () => {
    const count = createStore(1);
    const view = await read(computed(() => count.get() % 2));
    await act(() => count.set(3));
    await act(() => count.set(4));
    expect(view.takeRenders()).toEqual(['1', '0']);
  });

  test('follows a lens, written from either side', async () => {
    const cents = createStore(100);
    const euros = lens(cents, { get: (value) => value / 100, set: (view) => view * 100 });
    const view = await read(euros);
    await act(() => cents.set(200));
    await act(() => euros.set(3));
    expect(view.takeRenders()).toEqual(['1', '2', '3']);
  });

  test('takes a spread store, and one with subscribe alone', async () => {
    const store = createStore(0);
    const views = [await read({ ...store, extra: 1 }), await read({ subscribe: store.subscribe })];
    await act(() => store.set(1));
    expect(views.map((view) => view.text())).toEqual(['1', '1']);
  });

  test.each([[undefined], [null], [NaN], [() => 1], [Promise.resolve()]])(
    'hands over %s as it is',
    async (value) => {
      const store = createStore<unknown>(value);
      const view = await read(store, undefined, { format: () => '' });
      await act(() => store.set('other'));
      await act(() => store.set(value));
      expect(view.values).toHaveLength(3);
      expect(view.values[0]).toBe(value);
      expect(view.values[2]).toBe(value);
    },
  );

  test('hands over an instance with a #private field, whose getters work', async () => {
    class Account {
      #balance = 5;
      get balance() {
        return this.#balance;
      }
    }
    const account = new Account();
    const view = await read(createStore(account), undefined, { format: (a) => `${a.balance}` });
    expect(view.values[0]).toBe(account);
    expect(view.text()).toBe('5');
  });

  test('never changes or proxies a value that it has handed over', async () => {
    const first = { x: 1, nested: { y: 1 } };
    const store = createStore(first);
    const view = await read(store);
    await act(() => store.set({ x: 2, nested: { y: 2 } }));
    expect(view.values[0]).toBe(first);
    expect(first).toEqual({ x: 1, nested: { y: 1 } });
    expect(Reflect.ownKeys(first)).toEqual(['x', 'nested']);
  });

  test('reads frozen state', async () => {
    const store = createStore(deepFreeze({ list: [{ a: 1 }] }));
    const view = await read(store);
    await act(() => store.set(deepFreeze({ list: [] })));
    expect(view.takeRenders()).toEqual(['{"list":[{"a":1}]}', '{"list":[]}']);
  });

  test('a batch over two stores is one render, and a failed transaction none', async () => {
    const [first, second] = [createStore(0), createStore(0)];
    const view = await mount('Pair', { first, second, format: (a, b) => `${a}:${b}` });
    await act(() => batch(() => [first.set(1), second.set(1), first.set(2)]));
    const failing = () => {
      first.set(9);
      throw new Error('no');
    };
    await act(() => expect(() => transaction(failing)).toThrow('no'));
    expect(view.takeRenders()).toEqual(['0:0', '2:1']);
  });

  test('shows what start writes', async () => {
    const view = await read(createStore('idle', { start: (set) => set('started') }));
    expect(view.text()).toBe('started');
  });

  test('100 mounts leave no subscriber, and the value is kept', async () => {
    const { store, counts } = countedStore(0);
    for (let round = 0; round < 100; round++) {
      const view = await read(store);
      expect(view.text()).toBe(`${round}`);
      await act(() => store.set(round + 1));
      await view.unmount();
    }
    await act();
    expect(counts).toEqual({ starts: 100, stops: 100 });
    expect(store.get()).toBe(100);
  });

  test('an autorun that mounts a component does not come to depend on its stores', async () => {
    const store = createStore(0);
    const mounted = [];
    const stop = autorun(() => {
      mounted.push(driver.mount('Reader', { store, show: String }, () => {}));
    });
    await act(() => store.set(1));
    stop();
    await act(() => mounted.forEach((view) => view.unmount()));
    expect(mounted).toHaveLength(1);
  });
}
