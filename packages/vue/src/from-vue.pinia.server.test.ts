import { contract, createStore, fromExternal, provide } from '@crosstore/core';
import { withScope } from '@crosstore/core/server';
import { fromVue } from '@crosstore/vue';
import { createPinia, defineStore } from 'pinia';
import { expect, test } from 'vitest';

const useCart = defineStore('cart', {
  state: () => ({ lines: [] }),
  getters: { count: (state) => state.lines.length },
  actions: {
    add(name) {
      this.lines.push({ name, quantity: 0 });
      this.lines.at(-1).quantity++;
    },
    async addLater(name) {
      await Promise.resolve();
      this.add(name);
    },
  },
});

test('a Pinia store owns a contract, whose consumers have each change once its action ends', async () => {
  const owner = useCart(createPinia());
  const cart = contract('pinia/cart@1', { fallback: [] });
  provide(cart, {
    owner: 'cart',
    store: fromVue(() => owner.lines),
    actions: { add: owner.add, addLater: owner.addLater },
  });
  const seen = [];
  const stop = cart.subscribe((lines) => seen.push(lines));
  const [tea, jam] = ['tea', 'jam'].map((name) => ({ name, quantity: 1 }));

  await cart.actions.add('tea');
  expect(seen).toEqual([[], [tea]]);
  await cart.actions.addLater('jam');
  expect(seen).toEqual([[], [tea], [tea, jam]]);
  expect(seen[2][0]).toBe(seen[1][0]);

  cart.get()[0].quantity = 99;
  expect(owner.lines).toEqual([tea, jam]);
  owner.$reset();
  expect(cart.get()).toEqual([]);
  stop();
});

test('on a server it reads the state of the calling request', async () => {
  const pinia = createStore(undefined);
  const summary = fromVue(() => {
    const { lines, count } = useCart(pinia.get());
    return { first: lines[0]?.name, count };
  });
  const request = (name) =>
    withScope(async () => {
      pinia.set(createPinia());
      const before = summary.get();
      await useCart(pinia.get()).addLater(name);
      return [before.count, summary.get()];
    });
  expect(await Promise.all(['tea', 'jam'].map(request))).toEqual([
    [0, { first: 'tea', count: 1 }],
    [0, { first: 'jam', count: 1 }],
  ]);
});

test('fromExternal, given a Pinia store, names fromVue', () => {
  expect(() => fromExternal(useCart(createPinia()))).toThrow('Use fromVue(');
});
