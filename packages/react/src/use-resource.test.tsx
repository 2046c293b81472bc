import { watchProblems } from '@crosstore/adapter-suite';
import { createScope, createStore, resource } from '@crosstore/core';
import { hydrateStores } from '@crosstore/core/hydrate';
import { dehydrateStores } from '@crosstore/core/server';
import { act, cleanup, fireEvent, render } from '@testing-library/react';
import { Component, StrictMode, Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import { afterEach, describe, expect, test } from 'vitest';
import { useResource, useStore } from '.';

const problems = watchProblems();
afterEach(cleanup);

const nextTask = () => act(() => new Promise<void>((resolve) => setTimeout(resolve, 1)));
const change = (write) => act(async () => void write());

/** A resource whose requests the test answers. */
function manual(source, options?) {
  const calls: any[] = [];
  const store = resource(
    source,
    (source, { signal }) =>
      new Promise((resolve, reject) => calls.push({ source, signal, resolve, reject })),
    options,
  );
  return {
    store,
    calls,
    answer: (index, value) => change(() => calls[index].resolve(value)),
    fail: (index, message) => change(() => calls[index].reject(new Error(message))),
  };
}

class Boundary extends Component<any, any> {
  state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });
  retry = () => {
    this.props.onRetry();
    this.setState({ error: undefined });
  };
  render() {
    const { error } = this.state;
    return error ? <button onClick={this.retry}>{error.message}</button> : this.props.children;
  }
}

const Value = ({ of }) => <p>{String(useResource(of))}</p>;

const App = ({ of, children = <Value of={of} /> }) => (
  <StrictMode>
    <Boundary onRetry={of.refresh}>
      <Suspense fallback={<i>Loading</i>}>{children}</Suspense>
    </Boundary>
  </StrictMode>
);

async function show(element, options?) {
  let view;
  await change(() => (view = render(element, options)));
  const text = () =>
    [...view.container.children]
      .filter((child) => child.style.display !== 'none')
      .map((child) => child.textContent)
      .join();
  return { ...view, text };
}

/** React logs an error that a boundary has caught. */
function expectLogged() {
  expect(problems.splice(0)).not.toEqual([]);
}

test('suspends until the value is there, with one request for all readers under StrictMode', async () => {
  const { store, calls, answer } = manual(() => 1);
  const view = await show(
    <App of={store}>
      <Value of={store} />
      <Value of={store} />
    </App>,
  );
  await nextTask();
  await nextTask();
  expect(view.text()).toBe('Loading');
  expect(calls[0].signal.aborted, 'a suspended render counts as waiting').toBe(false);

  await answer(0, 'Ada');
  expect(view.text()).toBe('Ada,Ada');
  expect(calls).toHaveLength(1);
});

test('useStore shows each status, with one request under StrictMode', async () => {
  const { store, calls, answer } = manual(() => 1);
  const Status = () => <p>{useStore(store, (state) => state.status)}</p>;
  const view = await show(
    <App of={store}>
      <Status />
    </App>,
  );
  await nextTask();
  expect(view.text()).toBe('loading');
  await answer(0, 'Ada');
  expect(view.text()).toBe('ready');
  expect(calls).toHaveLength(1);
});

test('suspends again for a new source, and the latest request wins', async () => {
  const id = createStore(1);
  const { store, calls, answer } = manual(id.get);
  const view = await show(<App of={store} />);
  await answer(0, 'one');

  await change(() => id.set(2));
  expect(view.text()).toBe('Loading');
  await change(() => id.set(3));
  await answer(2, 'three');
  await answer(1, 'two');
  expect(view.text()).toBe('three');
  expect(calls.map((call) => call.signal.aborted)).toEqual([false, true, false]);
});

test('follows a source that changes before the first value', async () => {
  const id = createStore(1);
  const { store, calls, answer } = manual(id.get);
  const view = await show(<App of={store} />);
  await change(() => id.set(2));
  await answer(1, 'two');
  expect(view.text()).toBe('two');
  expect(calls[0].signal.aborted).toBe(true);
});

test('keeps the value during a refresh, and aborts it on unmounting', async () => {
  const { store, calls, answer } = manual(() => 1);
  const view = await show(<App of={store} />);
  await answer(0, 'old');
  await change(store.refresh);
  expect(view.text()).toBe('old');
  await answer(1, 'new');
  expect(view.text()).toBe('new');

  await change(store.refresh);
  view.unmount();
  await nextTask();
  expect(calls[2].signal.aborted).toBe(true);
});

test('throws a failure to the boundary, which retries through refresh', async () => {
  const { store, calls, answer, fail } = manual(() => 1);
  const view = await show(<App of={store} />);
  await fail(0, 'Offline');
  await nextTask();
  expect(view.text()).toBe('Offline');
  expect(calls).toHaveLength(1);
  expectLogged();

  await change(() => fireEvent.click(view.getByRole('button')));
  expect(view.text()).toBe('Loading');
  await answer(1, 'Ada');
  expect(view.text()).toBe('Ada');

  await change(store.refresh);
  await fail(2, 'Offline again');
  expect(view.text()).toBe('Offline again');
  expectLogged();
});

test('gives the initial value while idle', async () => {
  const id = createStore<number | null>(null);
  const { store, answer } = manual(id.get, { initial: 'nobody' });
  const view = await show(<App of={store} />);
  expect(view.text()).toBe('nobody');
  await change(() => id.set(1));
  expect(view.text()).toBe('Loading');
  await answer(0, 'Ada');
  await change(() => id.set(null));
  expect(view.text()).toBe('nobody');
});

test('stays suspended through a chain of resources', async () => {
  const user = manual(() => 1);
  const team = manual(() => user.store.get().value);
  const view = await show(<App of={team.store} />);
  expect(view.text()).toBe('Loading');
  await user.answer(0, 'Ada');
  expect(view.text()).toBe('Loading');
  await team.answer(0, 'Engines');
  expect(view.text()).toBe('Engines');
  expect([user.calls.length, team.calls.length]).toEqual([1, 1]);
});

test('follows a change of resource', async () => {
  const [first, second] = [manual(() => 1), manual(() => 2)];
  const view = await show(<App of={first.store} />);
  await first.answer(0, 'first');
  await change(() => view.rerender(<App of={second.store} />));
  await second.answer(0, 'second');
  expect(view.text()).toBe('second');
});

test('refuses a plain store', async () => {
  const view = await show(<App of={createStore(1)} />);
  expect(view.text()).toMatch(/only a resource can suspend.*useStore/);
  expectLogged();
});

describe('hydrating', () => {
  async function serve() {
    const id = createStore(1);
    const user = manual(id.get);
    const request = createScope();
    request.run(user.store.settled);
    await user.answer(0, 'Ada');
    const container = document.body.appendChild(document.createElement('div'));
    container.innerHTML = request.run(() => renderToString(<App of={user.store} />));
    const payload = request.run(() => dehydrateStores({ user: user.store }));
    user.calls.length = 0;
    return {
      ...user,
      id,
      element: container.querySelector('p'),
      adopt: () => hydrateStores({ user: user.store }, payload),
      hydrate: () => show(<App of={user.store} />, { container, hydrate: true }),
    };
  }

  test("keeps the server's element, and loads nothing", async () => {
    const page = await serve();
    page.adopt();
    const view = await page.hydrate();
    expect(view.getByText('Ada')).toBe(page.element);
    expect(page.calls).toEqual([]);
  });

  test('moves on to a source that changed first', async () => {
    const page = await serve();
    page.id.set(2);
    page.adopt();
    const view = await page.hydrate();
    await page.answer(0, 'Grace');
    expect(view.text()).toBe('Grace');
    expect(page.calls.map((call) => call.source)).toEqual([2]);
  });

  test("without a payload, shows the server's HTML until the page has loaded the value", async () => {
    const page = await serve();
    const view = await page.hydrate();
    expect(view.text()).toBe('Ada');
    await page.answer(0, 'Ada');
    await change(page.store.refresh);
    await page.answer(1, 'Countess');
    expect(view.getByText('Countess')).toBe(page.element);
  });
});
