import { watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { expect, inject, onTestFinished, test } from 'vitest';
import { hydrateUnmarked } from '../test/driver';
import Root from '../test/legacy/Root.svelte';

watchProblems();

test("markHydration works from the root component's script", async () => {
  const target = document.body.appendChild(document.createElement('div'));
  target.innerHTML = inject('serverHtml').light;
  const output = target.querySelector('output');
  const store = createStore('light');
  store.set('dark');
  const renders = [];
  const unmount = hydrateUnmarked(Root, target, {
    store,
    show: (text) => (renders.push(text), text),
  });
  onTestFinished(() => void unmount());

  await expect.poll(() => output.textContent).toBe('dark');
  expect(renders).toEqual(['light', 'dark']);
  expect(target.querySelector('output')).toBe(output);
});
