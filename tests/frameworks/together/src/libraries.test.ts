import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { contract, createStore, fromExternal, provide } from '@crosstore/core';
import { createPinia, defineStore } from 'pinia';
import { writable } from 'svelte/store';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { libraries } from './libraries.svelte.js';

// The program, since esbuild's JavaScript API refuses to load under jsdom.
const script = execFileSync(
  createRequire(import.meta.filename).resolve('esbuild/bin/esbuild'),
  ['--bundle', '--minify', '--global-name=bundle'],
  { input: "export { contract } from '@crosstore/core';", cwd: import.meta.dirname },
);
const otherBundle = new Function(`${script}; return bundle;`)();

/** Provides a cart from this bundle, and returns another bundle's handle of it. */
function share({ store, add = () => {} }) {
  const options = { fallback: [], key: (line) => line.id };
  onTestFinished(provide(contract('cart@1', options), { owner: 'cart', store, actions: { add } }));
  return otherBundle.contract('cart@1', options);
}

const show = (lines) => lines.map(({ id, quantity }) => `${quantity} ${id}`).join(', ');
const nextTask = () => new Promise((resolve) => setTimeout(resolve));

describe.each(Object.keys(libraries))('a contract owned by %s', (owner) => {
  const { own } = libraries[owner];

  test.each(Object.keys(libraries))('shows each change once in %s', async (consumer) => {
    const library = own();
    const cart = share(library);
    const seen = [];
    onTestFinished(libraries[consumer].follow(cart, (lines) => seen.push(show(lines))));
    for (const add of [cart.actions.add, library.add]) {
      for (const id of ['tea', 'jam']) {
        await nextTask();
        await add(id);
      }
    }
    await nextTask();
    expect(seen).toEqual(['', '1 tea', '1 tea, 1 jam', '2 tea, 1 jam', '2 tea, 2 jam']);
  });

  test.each([true, false])('is current when an action resolves (watched: %s)', async (watched) => {
    const cart = share(own());
    const run = vi.fn();
    if (watched) onTestFinished(cart.subscribe(run));
    for (const expected of ['1 tea', '2 tea']) {
      await cart.actions.add('tea');
      expect(show(cart.get())).toBe(expected);
      if (watched) expect(show(run.mock.lastCall[0])).toBe(expected);
    }
  });

  test("keeps the owner's state from a consumer that edits what it read", async () => {
    const library = own();
    const cart = share(library);
    onTestFinished(cart.subscribe(() => {}));
    await cart.actions.add('tea');
    cart.item('tea').get().quantity = 99;
    cart.get().push({ id: 'gold', quantity: 1 });
    expect(show(library.peek())).toBe('1 tea');
    await cart.actions.add('jam');
    expect(show(cart.get())).toBe('1 tea, 1 jam');
  });
});

test.each(['Zustand', 'Redux Toolkit', 'Pinia', 'an RxJS subject'])(
  'an item of %s keeps its identity while another changes',
  async (owner) => {
    const cart = share(libraries[owner].own());
    await cart.actions.add('tea');
    const run = vi.fn();
    onTestFinished(cart.item('tea').subscribe(run));
    await cart.actions.add('jam');
    expect(run).toHaveBeenCalledOnce();
  },
);

test.each([
  ['the same array', (lines) => lines],
  ['a new array', (lines) => [...lines]],
])('an owner may edit an item in place, and write %s', (_, arrayOf) => {
  const lines = writable([{ id: 'tea', quantity: 1 }]);
  const seen = [];
  onTestFinished(share({ store: fromExternal(lines) }).subscribe((all) => seen.push(show(all))));
  lines.update((all) => {
    all[0].quantity++;
    return arrayOf(all);
  });
  expect(seen).toEqual(['1 tea', '2 tea']);
});

test("the value of Crosstore's own store is not copied", () => {
  fromExternal(writable(0));
  const store = createStore([{ id: 'tea', quantity: 1 }]);
  expect(share({ store }).get()).toBe(store.get());
});

test('a Pinia store is refused with a pointer to fromVue', () => {
  const store = defineStore('cart', { state: () => ({ lines: [] }) })(createPinia());
  expect(() => fromExternal(store)).toThrow('fromVue');
  expect(() => share({ store })).toThrow('fromVue');
});
