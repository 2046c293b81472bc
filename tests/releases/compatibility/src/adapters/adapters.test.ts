import * as React from 'react';
import { createRoot, hydrateRoot } from 'react-dom/client';
import * as solid from 'solid-js';
import { render } from 'solid-js/web';
import * as svelte from 'svelte';
import * as svelteStore from 'svelte/store';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as vue from 'vue';
import { load, onOnePage } from '../pairs';
import { byId, rowsOf } from '../support';
import Form from './Form.svelte';
import Text from './Text.svelte';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const peers = { react: React, vue, 'solid-js': solid, svelte, 'svelte/store': svelteStore };
const frameworks = ['react', 'vue', 'svelte', 'solid'];
const loadAdapters = (build) =>
  Object.fromEntries(frameworks.map((id) => [id, load(build, id, peers)]));

/** Runs `job`, and waits until every framework has drawn the result. */
const settle = (job: () => unknown) =>
  React.act(async () => {
    job();
    await vue.nextTick();
    await svelte.tick();
  });

// Each mounts an app in `target`, and returns the function that unmounts it.
function reactApp(target, element) {
  const root = createRoot(target);
  root.render(element);
  return () => root.unmount();
}
function vueApp(target, setup, mode: 'createApp' | 'createSSRApp' = 'createApp') {
  const app = vue[mode]({ setup });
  app.mount(target);
  return () => app.unmount();
}
function svelteApp(target, Component, props) {
  const component = svelte.mount(Component, { target, props });
  return () => svelte.unmount(component);
}

async function mount(start: (target: HTMLElement) => () => unknown, html = '') {
  const element = document.createElement('div');
  element.innerHTML = html;
  let stop;
  await settle(() => (stop = start(element)));
  const unmount = () => settle(() => [stop?.(), (stop = undefined)]);
  onTestFinished(unmount);
  return { element, unmount };
}

const textApps = {
  react: (target, { useStore }, store, selector) =>
    reactApp(
      target,
      React.createElement(() => useStore(store, selector)),
    ),
  vue: (target, { useStore }, store, selector) =>
    vueApp(target, () => {
      const value = useStore(store, selector);
      return () => String(value.value);
    }),
  svelte: (target, { useStore }, store, selector) =>
    svelteApp(target, Text, { useStore, store, selector }),
  solid: (target, { useStore }, store, selector) => render(() => useStore(store, selector), target),
};

onOnePage((core, adapters) => {
  describe.each(frameworks)("b's %s adapter on a's stores", (id) => {
    const show = (store, selector?) =>
      mount((target) => textApps[id](target, adapters[id], store, selector));

    test('follows a store, and lets go of it', async () => {
      const stop = vi.fn();
      const count = core.createStore(1, { start: () => stop });
      const { element, unmount } = await show(core.computed(() => count.get() * 2));
      await settle(() => count.set(2));
      expect(element.textContent).toBe('4');
      await unmount();
      expect(stop).toHaveBeenCalled();
    });

    test('follows a selection through an edit in place', async () => {
      const form = core.createStore({ address: { city: 'London' } });
      const { element } = await show(form, ({ address }) => address.city);
      await settle(() => form.update((value) => ((value.address.city = 'Paris'), value)));
      expect(element.textContent).toBe('Paris');
    });

    test('reads a contract, whose owner provides such a store and withdraws', async () => {
      const { contract, provide } = load('b');
      const names = contract('names@1', { fallback: [] });
      const { element } = await show(names, (rows) => rows.map(({ id }) => id).join() || 'none');
      const store = core.collection(rowsOf('x'), byId);
      const actions = { add: (id) => store.put({ id, count: 0 }) };
      const shown = [element.textContent];
      let withdraw;
      for (const step of [
        () => (withdraw = provide(names, { owner: 'names', store, actions })),
        () => names.actions.add('y'),
        () => withdraw(),
      ]) {
        await settle(step);
        shown.push(element.textContent);
      }
      expect(shown).toEqual(['none', 'x', 'x,y', 'none']);
    });

    test("follows a field of a collection's item", async () => {
      const rows = core.collection(rowsOf('x'), byId);
      const { element } = await show(core.field(rows.item('x'), 'count'));
      await settle(() => rows.put({ id: 'x', count: 1 }));
      expect(element.textContent).toBe('1');
    });
  });

  describe("b's adapters on a's stores", () => {
    const createForm = () => core.createStore({ address: { city: 'London' } });

    test("Svelte's bind: is an undo step, and leaves the earlier value alone", async () => {
      const store = createForm();
      const [before, history] = [store.get(), core.undoable(store)];
      const { useStore } = adapters.svelte;
      const { element } = await mount((target) => svelteApp(target, Form, { useStore, store }));
      const input = element.querySelector('input')!;
      input.value = 'Paris';
      await settle(() => input.dispatchEvent(new Event('input')));
      expect([before.address.city, store.get().address.city]).toEqual(['London', 'Paris']);
      await settle(history.undo);
      expect(input.value).toBe('London');
    });

    test("Vue's useMutable writes what Solid's useDeepStore shows", async () => {
      const store = createForm();
      let state;
      const inVue = await mount((target) =>
        vueApp(target, () => {
          state = adapters.vue.useMutable(store);
          return () => state.address.city;
        }),
      );
      const inSolid = await mount((target) =>
        render(() => {
          const deep = adapters.solid.useDeepStore(store);
          return () => deep.address.city;
        }, target),
      );
      await settle(() => (state.address.city = 'Paris'));
      expect([inVue.element.textContent, inSolid.element.textContent]).toEqual(['Paris', 'Paris']);
    });

    test("React's useResource suspends until the value is there", async () => {
      let answer;
      const user = core.resource(
        () => 1,
        () => new Promise((resolve) => (answer = resolve)),
      );
      const User = React.createElement(() => adapters.react.useResource(user));
      const { element } = await mount((target) =>
        reactApp(target, React.createElement(React.Suspense, { fallback: 'loading' }, User)),
      );
      expect(element.textContent).toBe('loading');
      await settle(() => answer('Ada'));
      expect(element.textContent).toBe('Ada');
    });

    test('React and Vue hydrate with what the server rendered, then catch up', async () => {
      const theme = core.createStore('light');
      core.hydrateStores(
        { theme },
        core.withScope(() => core.dehydrateStores({ theme: core.createStore('sepia') })),
      );
      theme.set('dark');
      const drawn = { react: new Set(), vue: new Set() };
      const draw = (id, value) => (drawn[id].add(value), value);
      await mount((target) => {
        const app = React.createElement(() => draw('react', adapters.react.useStore(theme)));
        const root = hydrateRoot(target, app);
        return () => root.unmount();
      }, 'sepia');
      const setup = () => {
        const value = adapters.vue.useStore(theme);
        return () => draw('vue', value.value);
      };
      await mount((target) => vueApp(target, setup, 'createSSRApp'), 'sepia');
      expect([[...drawn.react], [...drawn.vue]]).toEqual(Array(2).fill(['sepia', 'dark']));
    });
  });
}, loadAdapters);
