import { watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { markHydration, useStore } from '@crosstore/svelte';
import { hydrate, mount, tick, unmount } from 'svelte';
import { expect, inject, onTestFinished, test } from 'vitest';
import Page from '../test/Page.svelte';
import Picture from '../test/Picture.svelte';

watchProblems();

function start(how, Component, props, html = '') {
  const target = document.body.appendChild(document.createElement('div'));
  target.innerHTML = html;
  const serverImages = [...target.querySelectorAll('img')];
  const app = how(Component, { target, props });
  onTestFinished(() => unmount(app));
  const images = () => (html ? serverImages : [...target.querySelectorAll('img')]);
  return () => images().map((image) => `${image.getAttribute('src')} ${image.alt}`);
}

/** Hydrates the page, whose block awaits until `open` is called. */
async function hydratePage(store) {
  let open;
  const gate = new Promise((resolve) => (open = () => resolve(true)));
  markHydration();
  const shown = start(hydrate, Page, { store, gate }, inject('serverHtml').light);
  await tick();
  return { shown, open };
}

const all = (theme) => Array(4).fill(`/${theme}.png ${theme}`);

test.each(['before hydration', 'while the block awaits'])(
  'a block that awaits shows a value that changed %s',
  async (when) => {
    const store = createStore('light');
    if (when === 'before hydration') store.set('dark');
    const { shown, open } = await hydratePage(store);
    store.set('dark');
    await tick();
    open();
    await expect.poll(shown).toEqual(all('dark'));

    store.set('sepia');
    await expect.poll(shown).toEqual(all('sepia'));
  },
);

test('another app, and code outside components, stay live meanwhile', async () => {
  const store = createStore('light');
  const other = start(mount, Picture, { store });
  await tick();
  const { shown, open } = await hydratePage(store);

  store.set('dark');
  await expect.poll(other).toEqual(['/dark.png dark']);
  expect(useStore(store).current).toBe('dark');
  open();
  await expect.poll(shown).toEqual(all('dark'));
});
