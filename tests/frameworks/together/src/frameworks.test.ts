import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { computed, createStore } from '@crosstore/core';
import { useStoreState } from '@crosstore/react';
import { useSignal } from '@crosstore/solid';
import { useStore as useSvelteStore } from '@crosstore/svelte';
import { useStore as useVueStore } from '@crosstore/vue';
import { renderHook } from '@testing-library/react';
import { createRoot } from 'solid-js';
import { writable } from 'svelte/store';
import { describe, expect, onTestFinished, test } from 'vitest';
import { effectScope } from 'vue';
import AdaptedForm from './AdaptedForm.svelte';
import { everywhere, mountApp, settle, showEverywhere, svelteApp, type } from './apps';
import BareForm from './BareForm.svelte';

const problems = watchProblems();

describe.each([
  ['with no adapter', BareForm],
  ['through the adapter', AdaptedForm],
])("Svelte's bind: %s", (_, Form) => {
  test.each([
    ['the whole value', undefined, (form) => form.address.city],
    ['the edited object', (s) => s.address, (address) => address.city],
    ['the edited text', (s) => s.address.city, String],
  ])('reaches readers of %s in every framework', async (_, selector, show) => {
    const form = createStore({ address: { city: 'Rome' } });
    const { element } = await mountApp(svelteApp(Form, { form }));
    const direct = await showEverywhere(form, selector, show);
    const indirect = await showEverywhere(computed(form.get), selector, show);

    for (const city of ['Oslo', 'Lima', 'Oslo']) {
      await type(element.querySelector('input'), city);
      expect(direct.texts()).toEqual(everywhere(city));
      expect(indirect.texts()).toEqual(everywhere(city));
    }
  });
});

test('a bare form and an adapted one edit one store in turn', async () => {
  const form = createStore({ address: { city: 'Rome' } });
  const inputs = [];
  for (const Form of [BareForm, AdaptedForm]) {
    inputs.push((await mountApp(svelteApp(Form, { form }))).element.querySelector('input'));
  }
  const readers = await showEverywhere(form, (s) => s.address.city);

  for (const [turn, city] of ['Oslo', 'Rome', 'Lima', 'Oslo', 'Rome'].entries()) {
    await type(inputs[turn % 2], city);
    expect(inputs.map((input) => input.value)).toEqual([city, city]);
    expect(readers.texts()).toEqual(everywhere(city));
  }
});

describe.each([
  ['a core store', createStore],
  ["Svelte's own writable", writable],
])('%s', (_, create) => {
  test("each framework's way of writing reaches all four", async () => {
    const count = create(0);
    const readers = await showEverywhere(count);

    const hook = renderHook(() => useStoreState(count));
    const scope = effectScope();
    const ref = scope.run(() => useVueStore(count));
    const [[, setSignal], dispose] = createRoot((dispose) => [useSignal(count), dispose]);
    onTestFinished(() => void [hook.unmount(), scope.stop(), dispose()]);

    const increments = [
      () => hook.result.current[1]((value) => value + 1),
      () => ref.value++,
      () => useSvelteStore(count).current++,
      () => setSignal((value) => value + 1),
    ];
    for (const [done, increment] of increments.entries()) {
      await settle(increment);
      expect(readers.texts()).toEqual(everywhere(`${done + 1}`));
    }
  });
});

test('the store runs from the first app to the last, and keeps its value', async () => {
  const { store, counts } = countedStore('first');
  const readers = await showEverywhere(store);
  await settle(() => store.set('second'));
  await readers.unmount();
  expect(counts).toEqual({ starts: 1, stops: 1 });
  expect((await showEverywhere(store)).texts()).toEqual(everywhere('second'));
});

test("one app's throwing subscriber stops no framework", async () => {
  const count = createStore(0);
  count.subscribe((value) => {
    if (value) throw new Error('broken');
  });
  const readers = await showEverywhere(count);
  await settle(() => count.set(1));
  expect(readers.texts()).toEqual(everywhere('1'));
  expect(problems.splice(0)).toEqual(['broken']);
});
