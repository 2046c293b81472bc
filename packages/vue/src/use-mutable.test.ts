import { countedStore, deepFreeze, foreignStore, watchProblems } from '@crosstore/adapter-suite';
import * as core from '@crosstore/core';
import { useMutable } from '@crosstore/vue';
import { enableAutoUnmount, mount } from '@vue/test-utils';
import { afterEach, expect, inject, onTestFinished, test, vi } from 'vitest';
import {
  computed,
  createSSRApp,
  effectScope,
  h,
  nextTick,
  reactive,
  ref,
  toRefs,
  watch,
  watchEffect,
} from 'vue';
import { createProfile } from '../test/create-profile';
import Profile from '../test/Profile.vue';

watchProblems();
enableAutoUnmount(afterEach);

function mountProfile(store = createProfile()) {
  const updates = [];
  const record = (name) => updates.push(name);
  const wrapper = mount(() => h(Profile, { store, updated: record }));
  const input = (name) => wrapper.get<HTMLInputElement>(`[name=${name}]`);
  return { store, wrapper, input, updates };
}

function inScope(job) {
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return scope.run(job);
}

test('v-model on a nested path: one write, a new root, the old object unchanged', async () => {
  const { store, wrapper, input } = mountProfile();
  const values = [];
  store.subscribe((value) => values.push(value));
  await input('city').setValue('Oslo');
  expect(values.map(({ address }) => address.city)).toEqual(['London', 'Oslo']);
  expect(values[1].todos).toBe(values[0].todos);
  expect(wrapper.get('output').text()).toBe('Oslo');
});

test('a checkbox writes a plain array, and follows a push', async () => {
  const { store, input } = mountProfile();
  deepFreeze(store.get());
  core.mutable(store).roles.push('admin');
  await nextTick();
  expect(input('admin').element.checked).toBe(true);
  await input('admin').setValue(false);
  expect(structuredClone(store.get().roles)).toEqual(['reader']);
});

test("one row's edit renders that row alone, whoever makes it", async () => {
  const { store, input, updates } = mountProfile();
  await input('b').setValue('B');
  core.field(store, 'todos', 0, 'text').set('A');
  await nextTick();
  expect(updates).toEqual(['b', 'a']);
});

test('rows that move or go render no other row, and still write their own item', async () => {
  const { store, wrapper, input, updates } = mountProfile();
  core.mutable(store).todos.shift();
  await nextTick();
  expect(updates).toEqual(['profile']);
  await input('b').setValue('B');
  expect(store.get().todos).toEqual([{ id: 'b', text: 'B' }]);
  expect(wrapper.text()).toBe('LondonB');
});

test('an input goes back to the stored value when its write is dropped', async () => {
  const { store, input } = mountProfile();
  core.intercept(store, () => {});
  await input('city').setValue('Oslo');
  expect(input('city').element.value).toBe('London');
});

test('follows a getter to another store, and lets go of each', async () => {
  const [first, second] = ['Oslo', 'Rome'].map((city) =>
    countedStore({ address: { city }, roles: [], todos: [] }),
  );
  const current = ref(first.store);
  const wrapper = mount(() => h(Profile, { store: current.value }));
  current.value = second.store;
  await nextTick();
  expect(wrapper.text()).toBe('Rome');
  await wrapper.get('[name=city]').setValue('Pisa');
  expect([first, second].map(({ store }) => store.get().address.city)).toEqual(['Oslo', 'Pisa']);
  wrapper.unmount();
  expect([first.counts, second.counts]).toEqual(Array(2).fill({ starts: 1, stops: 1 }));
});

test('watch follows a view deeply, and a getter its path', async () => {
  const store = createProfile();
  const calls = [];
  const form = inScope(() => {
    const view = useMutable(store);
    watch(view, () => calls.push('all'));
    watch(view.todos, () => calls.push('todos'));
    watch(
      () => view.address.city,
      (city) => calls.push(city),
    );
    return view;
  });
  form.todos[0].text = 'A';
  await nextTick();
  expect(calls.splice(0).sort()).toEqual(['all', 'todos']);
  form.address.city = 'Oslo';
  await nextTick();
  expect(calls.sort()).toEqual(['Oslo', 'all']);
});

test('a view stays a view in a ref, in a reactive object and through toRefs', () => {
  const store = createProfile();
  deepFreeze(store.get());
  const form = inScope(() => useMutable(store));
  const [selected, holder] = [ref(), reactive<any>({})];
  selected.value = holder.todo = form.todos[1];
  expect(selected.value).toBe(form.todos[1]);
  selected.value.text += '1';
  holder.todo.text += '2';
  toRefs(form.todos[1]).text.value += '3';
  expect(store.get().todos[1].text).toBe('b123');
});

test('an object bound whole, as attributes or a style, follows its keys', async () => {
  const store = core.createStore<any>({ attrs: { title: 'a' }, style: { color: 'red' } });
  const wrapper = mount({
    setup() {
      const state = useMutable(store);
      return () => h('p', { style: state.style }, h('b', state.attrs));
    },
  });
  core.mutable(store).attrs.title = 'b';
  delete core.mutable(store).style.color;
  await nextTick();
  expect([wrapper.element.style.color, wrapper.get('b').element.title]).toEqual(['', 'b']);
});

test("Vue's computed is fresh inside a transaction, and after it fails", () => {
  const store = createProfile();
  const form = inScope(() => useMutable(store));
  for (const writer of [form, core.mutable(store)]) {
    const city = computed(() => form.address.city);
    if (writer === form) expect(city.value).toBe('London');
    const move = () => {
      writer.address.city = 'Oslo';
      throw new Error(city.value);
    };
    expect(() => core.transaction(move)).toThrow('Oslo');
    expect(city.value).toBe('London');
  }
});

test('an effect that pushes does not depend on the list', async () => {
  const store = createProfile();
  const form = inScope(() => useMutable(store));
  const effect = vi.fn(() => void form.roles.push('first'));
  inScope(() => watchEffect(effect));
  form.roles.push('second');
  await nextTick();
  expect(effect).toHaveBeenCalledOnce();
});

test("works over a collection and another library's store, and refuses a read-only one", () => {
  const rows = core.collection([{ id: 1, n: 0 }], { key: (row) => row.id });
  const foreign = foreignStore([{ id: 1, n: 0 }]);
  for (const store of [rows, foreign]) {
    const view = inScope(() => useMutable(store));
    const sum = computed(() => view.reduce((total, row) => total + row.n, 0));
    expect(sum.value).toBe(0);
    view[0].n++;
    view.push({ id: 2, n: 2 });
    expect(sum.value).toBe(3);
  }
  expect(rows.item(1).get().n).toBe(1);
  expect(() => inScope(() => useMutable(core.readonly(rows))).pop()).toThrow('read-only');
});

test('hydrates with what the server rendered, then shows the live value in the same elements', async () => {
  const store = createProfile();
  const state = core.mutable(store);
  state.address.city = 'Oslo';
  state.todos.shift();
  state.todos[0].text = 'B';
  const container = document.createElement('div');
  container.innerHTML = inject('deepHtml');
  const row = container.querySelectorAll('label')[1];

  const app = createSSRApp(Profile, { store });
  app.mount(container);
  onTestFinished(() => app.unmount());
  expect(container.textContent).toBe('Londonab');
  await nextTick();
  expect(container.textContent).toBe('OsloB');
  expect(container.querySelector('label')).toBe(row);
});
