// A user's program. The tests compile it as an ES module and as CommonJS, and run both.
import { createStore, field, type Writable } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';
import { useStore as useInReact } from '@crosstore/react';
import { useStore as useInVue } from '@crosstore/vue';
import { act, createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { createApp, h, nextTick } from 'vue';

const cart = createStore({ count: 0 });
const count: Writable<number> = field(cart, 'count');
// @ts-expect-error The cart has no such field, which only real declarations can know.
field(cart, 'missing');
const saving = persist(cart, { key: 'cart', storage: window.localStorage });

function ReactCounter() {
  const value: number = useInReact(count);
  return createElement('button', { onClick: () => count.set(value + 1) }, `React ${value}`);
}

const VueCounter = {
  setup() {
    const value = useInVue(count);
    return () => h('button', { onClick: () => (value.value += 10) }, `Vue ${value.value}`);
  },
};

async function main(): Promise<void> {
  const newHost = () => document.body.appendChild(document.createElement('div'));
  await act(async () => createRoot(newHost()).render(createElement(ReactCounter)));
  createApp(VueCounter).mount(newHost());
  const buttons = Array.from(document.querySelectorAll('button'));
  for (const button of buttons) {
    await act(async () => button.click());
    await nextTick();
  }
  await saving.flush();
  console.log(...buttons.map((button) => button.textContent), window.localStorage.length);
}

void main();
