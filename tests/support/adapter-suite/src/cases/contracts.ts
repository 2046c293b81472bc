import { contract, createStore, provide } from '@crosstore/core';
import { expect, test, vi } from 'vitest';
import type { Bench } from '../bench';

export function contracts({ act, mount, read }: Bench) {
  test('shows the fallback and the owner in turn, never out of step with provided', async () => {
    const theme = contract('suite/theme@1', { fallback: 'none' });
    const format = (value, provided) => `${value} ${provided}`;
    const view = await mount('Pair', { first: theme, second: theme.provided, format });
    const store = createStore('light');
    let withdraw;
    await act(() => (withdraw = provide(theme, { owner: 'host', store })));
    await act(() => store.set('dark'));
    await act(() => withdraw());
    expect(view.takeRenders()).toEqual(['none false', 'light true', 'dark true', 'none false']);
  });

  test('loads the owner once, for all components', async () => {
    const load = vi.fn(async () => {
      await Promise.resolve();
      provide(lazy, { owner: 'host', store: createStore('loaded') });
    });
    const lazy = contract('suite/lazy@1', { fallback: 'none', load });
    const views = [await read(lazy), await read(lazy)];
    expect(views.map((view) => view.text())).toEqual(['loaded', 'loaded']);
    expect(load).toHaveBeenCalledOnce();
  });
}
