import { deepFreeze, foreignStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, computed, createStore, field, intercept, transaction } from '@crosstore/core';
import { useStore } from '@crosstore/vue';
import { enableAutoUnmount, mount } from '@vue/test-utils';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { isReactive, nextTick, watch } from 'vue';
import Form from '../test/Form.vue';
import { inScope } from '../test/in-scope';

const problems = watchProblems();
enableAutoUnmount(afterEach);

function mountForm(text, tags = createStore([])) {
  const wrapper = mount(Form, { props: { text, tags } });
  const [input, ...boxes] = wrapper.findAll('input');
  return { wrapper, input, boxes };
}

describe('v-model', () => {
  test.each([
    ['a core store', createStore],
    ["another library's store", foreignStore],
  ])('binds %s both ways', async (_, create) => {
    const text = create('first');
    const seen = [];
    text.subscribe((value) => seen.push(value));
    const { input } = mountForm(text);
    await input.setValue('typed');
    text.set('written');
    await nextTick();
    expect(seen).toEqual(['first', 'typed', 'written']);
    expect(input.element.value).toBe('written');
  });

  test('on a field is one immutable write', async () => {
    const form = createStore(deepFreeze({ address: { city: 'Rome' }, other: {} }));
    const seen = [];
    form.subscribe((value) => seen.push(value));
    await mountForm(field(form, 'address', 'city')).input.setValue('Oslo');
    expect(seen.map((value) => value.address.city)).toEqual(['Rome', 'Oslo']);
    expect(seen[1].other).toBe(seen[0].other);
  });

  test('on checkboxes writes a plain new array', async () => {
    const tags = createStore(deepFreeze(['a']));
    await mountForm(createStore(''), tags).boxes[1].setValue(true);
    expect(tags.get()).toEqual(['a', 'b']);
    expect(isReactive(tags.get())).toBe(false);
  });

  test('writes to the store that a getter gives now', async () => {
    const [first, second] = [createStore('first'), createStore('second')];
    const { wrapper, input } = mountForm(first);
    await wrapper.setProps({ text: second });
    await input.setValue('typed');
    expect([first.get(), second.get()]).toEqual(['first', 'typed']);
  });

  test.each([
    ['alters', ({ value }, next) => next(value.toUpperCase()), 'AB1'],
    ['alters back', ({ value }, next) => next(value.replace(/\d/, '')), 'ab'],
    ['drops', () => {}, 'ab'],
  ])("shows the store's value when an interceptor %s the write", async (_, interceptor, kept) => {
    const text = createStore('ab');
    intercept(text, interceptor);
    const { input } = mountForm(text);
    await input.setValue('ab1');
    expect([text.get(), input.element.value]).toEqual([kept, kept]);
  });
});

test("v-model shows the store's value when a write throws", async () => {
  const text = createStore('kept');
  intercept(text, () => {
    throw new Error('refused');
  });
  const { input } = mountForm(text);
  await input.setValue('typed');
  expect(input.element.value).toBe('kept');
  expect(problems.splice(0)).toEqual(['refused']);
});

describe('assigning', () => {
  test('reads back at once, inside a batch too', () => {
    const store = createStore(0);
    const count = inScope(() => useStore(store));
    batch(() => [count.value++, count.value++]);
    expect([count.value, store.get()]).toEqual([2, 2]);
  });

  test('goes back with a failed transaction', () => {
    const count = inScope(() => useStore(createStore(0)));
    const failing = () => {
      count.value = 1;
      throw new Error(`saw ${count.value}`);
    };
    expect(() => transaction(failing)).toThrow('saw 1');
    expect(count.value).toBe(0);
  });

  test('goes back with a batch that comes back to where it was', () => {
    const store = createStore(0);
    const count = inScope(() => useStore(store));
    batch(() => {
      count.value = 1;
      store.set(count.value - 1);
    });
    expect(count.value).toBe(0);
  });

  test('a first read inside a failed transaction is not kept', () => {
    const store = createStore(0);
    const count = inScope(() => useStore(store));
    const failing = () => {
      store.set(1);
      throw new Error(`saw ${count.value}`);
    };
    expect(() => transaction(failing)).toThrow('saw 1');
    expect(count.value).toBe(0);
  });

  test('an altered write fires a synchronous watcher once', () => {
    const store = createStore('a');
    intercept(store, ({ value }, next) => next(value.toUpperCase()));
    const seen = [];
    const text = inScope(() => useStore(store));
    inScope(() => watch(text, (value) => seen.push(value), { flush: 'sync' }));
    text.value = 'b';
    expect(seen).toEqual(['B']);
  });

  test('the same primitive notifies nobody', () => {
    const store = createStore(1);
    const subscriber = vi.fn();
    store.subscribe(subscriber);
    inScope(() => useStore(store)).value = 1;
    expect(subscriber).toHaveBeenCalledOnce();
  });

  test.each([
    ['a selector', (store) => useStore(store, (value) => value)],
    ['a read-only store', (store) => useStore(computed(store.get))],
  ])('with %s throws, and writes nothing', (_, use) => {
    const store = createStore(1);
    const ref = inScope(() => use(store));
    expect(() => (ref.value = 2)).toThrow('this ref is read-only');
    expect([ref.value, store.get()]).toEqual([1, 1]);
  });
});
