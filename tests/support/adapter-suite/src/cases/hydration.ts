import { computed, contract, createStore, provide } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { resetShared } from '@crosstore/core/testing';
import { expect, inject, onTestFinished, test } from 'vitest';
import type { Bench } from '../bench';

export function hydration({ act, driver, read }: Bench) {
  /** Hydrates the server's rendering of `value`, and checks that its element was kept. */
  async function hydrate(value: 'light' | 'sepia', store, selector?) {
    const container = document.body.appendChild(document.createElement('div'));
    container.innerHTML = inject('serverHtml')[value];
    const element = container.querySelector('output');
    const renders = [];
    const show = (shown) => (renders.push(shown), shown);

    let unmount;
    await act(() => (unmount = driver.hydrate(container, { store, selector, show })));
    onTestFinished(async () => {
      await act(unmount);
      container.remove();
    });
    expect(container.querySelector('output')).toBe(element);
    return { renders, shown: () => [element.textContent, element.title] };
  }

  test('an unchanged store hydrates, and is followed', async () => {
    const theme = createStore('light');
    const view = await hydrate('light', theme);
    await act(() => theme.set('dark'));
    expect(view.shown()).toEqual(['dark', 'dark']);
  });

  test('a store that changed first shows what the server rendered, then the live value', async () => {
    const theme = createStore('light');
    theme.set('dark');
    const view = await hydrate('light', theme);
    expect([...new Set(view.renders)]).toEqual(['light', 'dark']);
    expect(view.shown()).toEqual(['dark', 'dark']);
  });

  test('the value that hydrateStores recorded takes the place of the initial one', async () => {
    const theme = createStore('light');
    hydrateStores({ theme }, inject('sepiaState'));
    const unchanged = await hydrate('sepia', theme);
    expect([...new Set(unchanged.renders)]).toEqual(['sepia']);

    await act(() => theme.set('dark'));
    const late = await hydrate(
      'sepia',
      computed(() => theme.get()),
    );
    expect([...new Set(late.renders)]).toEqual(['sepia', 'dark']);
    expect(late.shown()).toEqual(['dark', 'dark']);
  });

  test('a hydrated contract shows what the server rendered, before and after its owner loads', async () => {
    onTestFinished(resetShared);
    const theme = contract('suite/hydrated@1', { fallback: 'light' });
    hydrateStores({ theme }, inject('contractState'));
    const early = await hydrate('sepia', theme);
    expect([...new Set(early.renders)]).toEqual(['sepia']);

    await act(() => provide(theme, { owner: 'host', store: createStore('dark') }));
    const late = await hydrate('sepia', theme);
    expect([...new Set(late.renders)]).toEqual(['sepia', 'dark']);
    expect([early.shown(), late.shown()].flat()).toEqual(Array(4).fill('dark'));
  });

  test('computed stores and selectors follow', async () => {
    const settings = createStore({ theme: 'LIGHT' });
    const lower = computed(() => ({ theme: settings.get().theme.toLowerCase() }));
    settings.set({ theme: 'DARK' });
    const view = await hydrate('light', lower, (s) => s.theme);
    expect([...new Set(view.renders)]).toEqual(['light', 'dark']);
  });

  test('a late island hydrates beside live ones, and a later mount is live at once', async () => {
    const theme = createStore('light');
    const early = await hydrate('light', theme);
    await act(() => theme.set('dark'));
    early.renders.length = 0;

    const late = await hydrate('light', theme);
    expect([...new Set(late.renders)]).toEqual(['light', 'dark']);
    expect(early.renders).not.toContain('light');
    expect((await read(theme)).takeRenders()).toEqual(['dark']);
  });
}
