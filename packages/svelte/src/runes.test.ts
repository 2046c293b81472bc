import { countedStore, describeAdapter, watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { cleanup, fireEvent, render } from '@testing-library/svelte';
import { tick } from 'svelte';
import { afterEach, describe, expect, test } from 'vitest';
import { type } from '../test/inputs';
import { watchBasket } from '../test/runes/basket.svelte.js';
import { driver } from '../test/runes/driver';
import Editor from '../test/runes/Editor.svelte';

describeAdapter('Svelte with runes', driver);

describe('runes', () => {
  watchProblems();
  afterEach(cleanup);

  function mountEditor(text) {
    const form = createStore({ address: { city: 'Rome' } });
    const logged = [];
    const view = render(Editor, { text, form, log: (value) => logged.push(value) });
    const find = (selector) => view.container.querySelector(selector);
    return { form, logged, find, rerender: view.rerender };
  }

  test('.current binds both ways, and $derived and $effect follow it', async () => {
    const text = createStore('a');
    const { logged, find } = mountEditor(text);
    await type(find('[name=query]'), 'ab');
    expect(text.get()).toBe('ab');
    text.set('abc');
    await tick();
    expect([find('[name=query]').value, find('output').textContent]).toEqual(['abc', '3 Rome']);
    expect(logged).toEqual(['a', 'ab', 'abc']);
  });

  test('a nested bind: is immutable, and .current follows it', async () => {
    const { form, find } = mountEditor(createStore(''));
    const before = form.get();
    await type(find('[name=city]'), 'Oslo');
    expect([before.address.city, find('output').textContent]).toEqual(['Rome', '0 Oslo']);
  });

  test('a snapshot of $state goes into the store as plain data', async () => {
    const { form, find } = mountEditor(createStore(''));
    await fireEvent.click(find('button'));
    await type(find('[name=draft]'), 'Later');
    expect(structuredClone(form.get())).toEqual({ address: { city: 'Draft' } });
  });

  test('in $derived it moves to another store, and lets go of the old one', async () => {
    const first = countedStore('first');
    const { logged, rerender } = mountEditor(first.store);
    await rerender({ text: createStore('second') });
    await tick();
    expect(logged).toEqual(['first', 'second']);
    expect(first.counts).toEqual({ starts: 1, stops: 1 });
  });

  test('works in a class, with a selector that reads $state, until its effect ends', async () => {
    const { store: prices, counts } = countedStore({ tea: 2, coffee: 3 });
    const totals = [];
    const [basket, stop] = watchBasket(prices, (total) => totals.push(total));
    const steps = [
      () => {},
      () => basket.quantity++,
      () => (basket.product = 'coffee'),
      () => prices.set({ tea: 9, coffee: 3 }),
      () => prices.set({ tea: 9, coffee: 5 }),
      stop,
    ];
    for (const step of steps) {
      step();
      await tick();
    }
    expect(totals).toEqual([2, 4, 6, 10]);
    expect(counts).toEqual({ starts: 1, stops: 1 });
  });
});
