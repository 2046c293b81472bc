import { countedStore, watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { Subscribe } from '@crosstore/react';
import { act, cleanup, render } from '@testing-library/react';
import { Component } from 'react';
import { afterEach, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
watchProblems();
afterEach(cleanup);

test('updates its part of a class component, and unsubscribes with it', () => {
  const { store, counts } = countedStore('first');
  let renders = 0;
  class Page extends Component {
    render() {
      renders++;
      return <Subscribe store={store}>{(value) => <b>{value}</b>}</Subscribe>;
    }
  }
  const view = render(<Page />);
  act(() => store.set('second'));
  expect([view.container.innerHTML, renders]).toEqual(['<b>second</b>', 1]);
  view.unmount();
  expect(counts).toEqual({ starts: 1, stops: 1 });
});

test('takes a selector and equals', () => {
  const store = createStore({ name: 'ada' });
  const child = vi.fn(() => null);
  const ignoreCase = (a, b) => a.toLowerCase() === b.toLowerCase();
  render(
    <Subscribe store={store} selector={(user) => user.name} equals={ignoreCase}>
      {child}
    </Subscribe>,
  );
  for (const name of ['ADA', 'Grace']) act(() => store.set({ name }));
  expect(child.mock.calls).toEqual([['ada'], ['Grace']]);
});
