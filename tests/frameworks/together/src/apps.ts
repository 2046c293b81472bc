import * as forReact from '@crosstore/react';
import * as forSolid from '@crosstore/solid';
import * as forVue from '@crosstore/vue';
import { act, createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { render } from 'solid-js/web';
import * as svelte from 'svelte';
import { onTestFinished } from 'vitest';
import { createApp, nextTick } from 'vue';
import Text from './Text.svelte';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

/** Runs `job`, and waits until every framework has drawn the result. */
export const settle = (job: () => unknown) =>
  act(async () => {
    job();
    await nextTick();
    await svelte.tick();
  });

/** Each mounts an app that prints `show(selection)`, and returns the function that unmounts it. */
const textApps = {
  react(target, { store, selector, show }) {
    const root = createRoot(target);
    root.render(createElement(() => show(forReact.useStore(store, selector))));
    return () => root.unmount();
  },
  vue(target, { store, selector, show }) {
    const app = createApp({
      setup() {
        const value = forVue.useStore(store, selector);
        return () => show(value.value);
      },
    });
    app.mount(target);
    return () => app.unmount();
  },
  svelte: (target, props) => svelteApp(Text, props)(target),
  solid: (target, { store, selector, show }) =>
    render(() => {
      const value = forSolid.useStore(store, selector);
      return () => show(value());
    }, target),
};

export const svelteApp = (Component, props) => (target) => {
  const component = svelte.mount(Component, { target, props });
  return () => svelte.unmount(component);
};

/** Mounts an app in an element of its own, until the test ends or `unmount` is called. */
export async function mountApp(start: (target: HTMLElement) => () => unknown) {
  const element = document.body.appendChild(document.createElement('div'));
  let stop;
  await settle(() => (stop = start(element)));
  const unmount = async () => {
    await settle(() => stop?.());
    stop = undefined;
    element.remove();
  };
  onTestFinished(unmount);
  return { element, unmount };
}

/** Shows one selection of a store in all four frameworks. */
export async function showEverywhere(store, selector?, show: (value) => string = String) {
  const apps = {};
  for (const [name, start] of Object.entries(textApps)) {
    apps[name] = await mountApp((target) => start(target, { store, selector, show }));
  }
  const entries = Object.entries<any>(apps);
  return {
    texts: () => Object.fromEntries(entries.map(([name, app]) => [name, app.element.textContent])),
    async unmount() {
      for (const [, app] of entries) await app.unmount();
    },
  };
}

export const everywhere = (text: string) => ({ react: text, vue: text, svelte: text, solid: text });

export const type = (input: HTMLInputElement, text: string) =>
  settle(() => {
    input.value = text;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
