// @vitest-environment jsdom
import { batch, createStore, listen, onStoreError } from '@crosstore/core';
import { fireEvent, render } from '@testing-library/react';
import { createElement } from 'react';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { codeBlocks } from './code-blocks';

const recipes = ['recipes', 'reference/recipes'].flatMap(codeBlocks);
// This one needs real tabs: see tests/sign-out.spec.ts.
const tested = ['Signing out'];

/** Tests the exports of the code under a heading. `load` runs that code anew. */
function recipe(heading, check) {
  tested.push(heading);
  test(heading, async () => {
    const { specifier } = recipes.find((block) => block.heading === heading);
    const load = () => {
      vi.resetModules();
      return import(specifier);
    };
    await check(await load(), load);
  });
}

function record(store) {
  const values = [];
  store.subscribe((value) => values.push(value));
  return values;
}

beforeEach(() => {
  vi.useFakeTimers();
  const errors = [];
  const stop = onStoreError((error) => errors.push(error));
  return () => {
    stop();
    expect(errors).toEqual([]);
  };
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('every recipe has a test', () => {
  expect(tested.toSorted()).toEqual(recipes.map(({ heading }) => heading).sort());
});

recipe('An optimistic update', async ({ optimistic }) => {
  const confirmed = createStore(['tea']);
  const { shown, apply } = optimistic(confirmed);
  const [seen, stored] = [record(shown), record(confirmed)];
  const add = (product) => {
    let answer;
    const request = new Promise((resolve, reject) => (answer = { resolve, reject }));
    return { ...answer, done: apply((all) => [...all, product], request) };
  };

  const [jam, milk] = [add('jam'), add('milk')];
  confirmed.update((all) => [...all, 'bread']);
  jam.reject(new Error('Sold out'));
  await expect(jam.done).rejects.toThrow('Sold out');
  expect(shown.get()).toEqual(['tea', 'bread', 'milk']);

  // The later request is answered first.
  const salt = add('salt');
  salt.resolve();
  await salt.done;
  milk.reject(new Error('Sold out'));
  await expect(milk.done).rejects.toThrow('Sold out');

  expect(seen.map(String)).toEqual([
    'tea',
    'tea,jam',
    'tea,jam,milk',
    'tea,bread,jam,milk',
    'tea,bread,milk',
    'tea,bread,milk,salt',
    'tea,bread,salt',
  ]);
  expect(stored.map(String)).toEqual(['tea', 'tea,bread', 'tea,bread,salt']);

  const status = createStore('todo');
  const task = optimistic(status);
  let answer;
  const slower = task.apply(() => 'doing', new Promise((resolve) => (answer = resolve)));
  await task.apply(() => 'done', Promise.resolve());
  expect(task.shown.get()).toBe('done');
  answer();
  await slower;
  expect([task.shown.get(), status.get()]).toEqual(['done', 'done']);
});

recipe('TanStack Query beside a store', async ({ client, category, productCount }) => {
  const stock = { tea: ['green', 'black'], jam: ['plum'] };
  const fetch = vi.fn(async (url) => ({ json: async () => stock[url.split('/').at(-1)] }));
  vi.stubGlobal('fetch', fetch);
  const settle = () => vi.advanceTimersByTimeAsync(10);
  await settle();
  expect(fetch).not.toHaveBeenCalled();

  const counts = [];
  const stop = productCount.subscribe((count) => counts.push(count));
  for (const name of ['tea', 'jam', 'tea']) {
    category.set(name);
    await settle();
  }
  expect(counts).toEqual([0, 2, 0, 1, 2]);
  expect(fetch).toHaveBeenCalledTimes(2);

  stock.tea = ['green', 'black', 'white'];
  void client.invalidateQueries();
  await settle();
  expect(counts.at(-1)).toBe(3);

  stop();
  category.set('jam');
  await settle();
  expect(fetch).toHaveBeenCalledTimes(3);
});

recipe('A store with its own methods', ({ createCounter }) => {
  const counter = createCounter(10);
  const values = [];
  listen(counter, (value) => values.push(value));
  counter.increment();
  counter.increment(4);
  counter.reset();
  expect(values).toEqual([11, 15, 10]);
});

recipe('The previous value', ({ previousOf }) => {
  const page = createStore('home');
  const values = record(previousOf(page));
  page.set('cart');
  page.set('checkout');
  expect(values).toEqual([undefined, 'home', 'cart']);
});

recipe('Is changing', ({ isChanging }) => {
  const text = createStore('');
  const values = record(isChanging(text, 100));
  text.set('a');
  vi.advanceTimersByTime(99);
  text.set('ab');
  vi.advanceTimersByTime(99);
  expect(values).toEqual([false, true]);
  vi.advanceTimersByTime(1);
  text.set('abc');
  text.set('ab');
  expect(values).toEqual([false, true, false, true, false]);
});

recipe('Changes gathered over a time window', ({ gather }) => {
  const position = createStore(0);
  const sent = [];
  const stop = gather(position, 100, (values) => sent.push(values));
  position.set(1);
  vi.advanceTimersByTime(99);
  position.set(2);
  expect(sent).toEqual([]);
  vi.advanceTimersByTime(1);
  position.set(3);
  stop();
  position.set(4);
  expect(sent).toEqual([[1, 2], [3]]);
  expect(vi.getTimerCount()).toBe(0);
});

recipe('A tree on a collection', ({ nodes, childrenOf, place }) => {
  for (const id of ['a', 'b', 'c']) place(id, 'root');
  place('leaf', 'b');
  const [root, a, b] = ['root', 'a', 'b'].map((id) => record(childrenOf(id)));
  place('c', 'root', 0);
  place('b', 'a');
  expect(root.map(String)).toEqual(['a,b,c', 'c,a,b', 'c,a']);
  expect(a).toEqual([[], ['b']]);
  expect(b).toEqual([['leaf']]);

  const before = nodes.get();
  expect(() => place('a', 'leaf')).toThrow('into itself');
  expect(() => place('a', 'nowhere')).toThrow('no node');
  expect(nodes.get()).toBe(before);
});

recipe('Immutable class instances', ({ Money, balance, deposit }) => {
  const values = record(balance);
  for (const cents of [250, 0, 5]) deposit(new Money(cents));
  expect(values.map(String)).toEqual(['0.00', '2.50', '2.55']);
});

recipe('A text template', ({ user, unread, title }) => {
  const values = record(title);
  unread.set(3);
  batch(() => [user.set('Grace'), unread.set(0)]);
  expect(values).toEqual(['Ada: 2 unread', 'Ada: 3 unread', 'Grace: 0 unread']);
});

recipe('Events between micro-frontends', async (checkout, load) => {
  checkout.announceOrder('missed');
  const header = await load();
  expect(header).not.toBe(checkout);
  const toast = vi.fn();
  const stop = header.showOrders(toast);
  checkout.announceOrder('A-17');
  stop();
  checkout.announceOrder('late');
  expect(toast.mock.calls).toEqual([['Order A-17 is on its way']]);
});

recipe('A React class component', ({ cart, AddButton }) => {
  const { getByRole, unmount } = render(createElement(AddButton, { product: 'kettle' }));
  fireEvent.click(getByRole('button'));
  expect(getByRole('button').textContent).toBe('Add to cart (1)');
  expect(cart.get()).toEqual(['kettle']);
  unmount();
});
