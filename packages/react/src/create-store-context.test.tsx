import { watchProblems } from '@crosstore/adapter-suite';
import { createStore } from '@crosstore/core';
import { createStoreContext, useStore } from '@crosstore/react';
import { cleanup, fireEvent, render, renderHook } from '@testing-library/react';
import { memo, StrictMode } from 'react';
import { afterEach, expect, test } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const problems = watchProblems();
afterEach(cleanup);

const [Provider, useCount] = createStoreContext(({ start }) => createStore(start));

function Counter() {
  const count = useCount();
  return <button onClick={() => count.update((n) => n + 1)}>{useStore(count)}</button>;
}

test('components share the store of the nearest provider', () => {
  const { container } = render(
    <Provider start={1}>
      <Counter />
      <Provider start={5}>
        <Counter />
      </Provider>
      <Counter />
    </Provider>,
    { wrapper: StrictMode },
  );
  fireEvent.click(container.firstChild);
  expect(container.textContent).toBe('252');
});

test('later props are ignored, and a new key starts afresh', () => {
  const tree = (key, start) => (
    <Provider key={key} start={start}>
      <Counter />
    </Provider>
  );
  const view = render(tree('a', 1));
  view.rerender(tree('a', 2));
  expect(view.container.textContent).toBe('1');
  view.rerender(tree('b', 2));
  expect(view.container.textContent).toBe('2');
});

test('a component that only writes renders once', () => {
  let renders = 0;
  const Writer = memo(function Writer() {
    const count = useCount();
    renders++;
    return <button onClick={() => count.set(9)} />;
  });
  const tree = () => (
    <Provider start={0}>
      <Writer />
      <Counter />
    </Provider>
  );
  const view = render(tree());
  fireEvent.click(view.container.firstChild);
  view.rerender(tree());
  expect([view.container.textContent, renders]).toEqual(['9', 1]);
});

test('outside a provider the hook throws, and says what to do', () => {
  expect(() => renderHook(useCount)).toThrow('Render the component inside the Provider');
  // React 18 logs it too.
  problems.length = 0;
});

test('a result of undefined is not taken for a missing provider', () => {
  const [wrapper, useNothing] = createStoreContext(() => undefined);
  expect(renderHook(useNothing, { wrapper }).result.current).toBeUndefined();
});
