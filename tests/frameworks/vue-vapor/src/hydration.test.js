import { watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { expect, inject, onTestFinished, test } from 'vitest';
import {
  createComponent,
  createIf,
  createSSRApp,
  createVaporSSRApp,
  defineVaporAsyncComponent,
  defineVaporComponent,
  h,
  nextTick,
  shallowRef,
  Suspense,
  vaporInteropPlugin,
} from 'vue';
import { createProfile } from '../../../../packages/vue/test/create-profile';
import Awaiting from '../test/Awaiting.vue';
import { scenes } from '../test/driver';

watchProblems();

function mount(app, html) {
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = html;
  const output = container.querySelector('output');
  app.mount(container);
  onTestFinished(() => (app.unmount(), container.remove()));
  return { container, shown: () => [output.isConnected, output.textContent, output.title] };
}

/** The props of a Reader whose store has changed since the server rendered "light". */
function changed() {
  const store = createStore('light');
  store.set('dark');
  const renders = new Set();
  return [{ store, show: (text) => (renders.add(text), text) }, renders];
}

const vaporParent = (child, props) =>
  defineVaporComponent(() => createComponent(child, { $: [() => props] }));
const withInterop = (render) => createSSRApp({ render }).use(vaporInteropPlugin);

test.each([
  ['under a Vapor parent', (props) => createVaporSSRApp(vaporParent(scenes.Reader, props))],
  ['under a virtual DOM parent', (props) => withInterop(() => h(scenes.Reader, props))],
  ['after an await', (props) => withInterop(() => h(Suspense, () => h(Awaiting, props)))],
  [
    'hydrated lazily',
    (props) => {
      const Lazy = defineVaporAsyncComponent({
        loader: async () => scenes.Reader,
        hydrate: (start) => void setTimeout(start),
      });
      return createVaporSSRApp(vaporParent(Lazy, props));
    },
  ],
])('a component %s shows what the server rendered, then the live value', async (_, create) => {
  const [props, renders] = changed();
  const { shown } = mount(create(props), inject('serverHtml').light);
  await expect.poll(shown).toEqual([true, 'dark', 'dark']);
  expect([...renders]).toEqual(['light', 'dark']);
});

test.each([
  ['a component', () => scenes.Reader],
  ['an async component', () => defineVaporAsyncComponent(async () => scenes.Reader)],
])('%s that a hydrated app adds later is live at once', async (_, create) => {
  const [first] = changed();
  const [later, renders] = changed();
  const Later = create();
  const isAdded = shallowRef(false);
  const Root = defineVaporComponent(() =>
    createIf(
      () => isAdded.value,
      () => createComponent(Later, { $: [() => later] }),
      () => createComponent(scenes.Reader, { $: [() => first] }),
    ),
  );
  const { container } = mount(createVaporSSRApp(Root), inject('serverHtml').light);
  await nextTick();

  isAdded.value = true;
  await expect.poll(() => [...renders]).toEqual(['dark']);
  expect(container.textContent).toBe('dark');
});

test('useMutable hydrates, then shows the live value', async () => {
  const store = createProfile();
  store.set({ ...store.get(), address: { city: 'Lima' } });
  const { container } = mount(createVaporSSRApp(scenes.Profile, { store }), inject('deepHtml'));
  await nextTick();
  expect(container.querySelector('output').textContent).toBe('Lima');
  expect(container.querySelector('[name=city]').value).toBe('Lima');
});
