import { countedStore, foreignStore, watchProblems } from '@crosstore/adapter-suite';
import { batch, collection, createStore, field, mutable, transaction } from '@crosstore/core';
import { useDeepStore, useStore } from '@crosstore/solid';
import { render } from '@solidjs/testing-library';
import { createMemo, For, Show, untrack } from 'solid-js';
import { hydrate } from 'solid-js/web';
import { expect, inject, onTestFinished, test } from 'vitest';
import { createProfile, Profile } from '../test/profile';
import { flush } from '../test/version';

watchProblems();

function mount(ui) {
  const { container, unmount } = render(ui);
  onTestFinished(unmount);
  flush();
  const text = () => (flush(), container.textContent);
  return { unmount, text, rows: () => (flush(), [...container.querySelectorAll('li')]) };
}

function mountProfile(store = createProfile()) {
  const renders = [];
  const view = mount(() => <Profile store={store} renders={renders} />);
  renders.length = 0;
  return { ...view, store, renders };
}

test('a write updates what reads its path, and leaves the old value alone', () => {
  const { store, text, rows, renders } = mountProfile();
  const [before, elements] = [store.get(), rows()];
  field(store, 'todos', 1, 'text').set('B');
  expect(text()).toBe('LondonaB');
  store.set({ ...structuredClone(store.get()), address: { city: 'Oslo' } });
  expect(text()).toBe('OsloaB');
  expect(renders).toEqual(['B', 'Oslo']);
  expect(rows().map((row) => elements.indexOf(row))).toEqual([0, 1]);
  expect(before).toEqual(createProfile().get());
});

test('rows keep their elements as they move, come and go', () => {
  const { store, text, rows, renders } = mountProfile();
  const elements = rows();
  const { todos } = mutable(store);
  todos.reverse();
  expect(rows().map((row) => elements.indexOf(row))).toEqual([1, 0]);
  batch(() => {
    todos.splice(0, 1, { id: 'c', text: 'c' }, { id: 'd', text: 'd' });
    todos[2].text = 'A';
  });
  expect(text()).toBe('LondoncdA');
  expect(rows().map((row) => elements.indexOf(row))).toEqual([-1, -1, 0]);
  expect(renders.sort()).toEqual(['A', 'c', 'd']);
});

test('a batch is one update, together with useStore', () => {
  const [range, unit] = [createStore({ from: 1, to: 2 }), createStore('m')];
  const seen = [];
  const { text } = mount(() => {
    const [state, shownUnit] = [useDeepStore(range), useStore(unit)];
    const label = createMemo(() => `${state.from}-${state.to}${shownUnit()}`);
    return <p>{(seen.push(label()), label())}</p>;
  });
  batch(() => {
    unit.set('cm');
    range.set({ from: 100, to: 200 });
  });
  expect(text()).toBe('100-200cm');
  expect(seen).toEqual(['1-2m', '100-200cm']);
});

test('a branch goes without an error when its object does', () => {
  const store = createStore<any>({ user: { name: 'Ada' } });
  const { text } = mount(() => {
    const state = useDeepStore(store);
    return (
      <Show when={state.user} fallback="nobody">
        <b>{state.user.name}</b>
      </Show>
    );
  });
  store.set({ user: null });
  expect(text()).toBe('nobody');
  store.set({ user: { name: 'Eve' } });
  expect(text()).toBe('Eve');
});

test('an object that is spread as props or attributes stays reactive', () => {
  const store = createStore<any>({ user: { name: 'Ada' }, attrs: { title: 'a' } });
  const Greeting = (props) => (
    <>
      {props.word} {props.name}
      {props.mark}
    </>
  );
  const { text, rows } = mount(() => {
    const { user, attrs } = untrack(() => ({ ...useDeepStore(store) }));
    return (
      <li {...attrs} class="row">
        <Greeting word="Hello" {...user} />
      </li>
    );
  });
  store.set({ user: { name: 'Eve', mark: '!' }, attrs: { title: 'b' } });
  expect([text(), rows()[0].title]).toEqual(['Hello Eve!', 'b']);
});

test('follows getters, Maps, Sets and edits in place', () => {
  const store = createStore({
    prices: new Map([['tea', 2]]),
    basket: new Set<string>(),
    get total() {
      return [...this.basket].reduce((sum, name) => sum + this.prices.get(name), 0);
    },
  });
  const { text } = mount(() => {
    const state = useDeepStore(store);
    return <p>{state.total}</p>;
  });
  mutable(store).basket.add('tea');
  expect(text()).toBe('2');
  store.get().prices.set('tea', 3);
  store.set(store.get());
  expect(text()).toBe('3');
});

test.each([
  ['a collection', (items) => collection(items, { key: (item: any) => item.id })],
  ["another library's store", foreignStore],
])('lists %s', (_, create) => {
  const store = create([{ id: 1, text: 'a' }]);
  const { text, rows } = mount(() => {
    const items = useDeepStore(store);
    return <For each={items}>{(item) => <li>{item.text}</li>}</For>;
  });
  const [first] = rows();
  store.set([
    { id: 2, text: 'b' },
    { id: 1, text: 'A' },
  ]);
  expect(text()).toBe('bA');
  expect(rows()[1]).toBe(first);
});

test('a component made inside a failed transaction ends on the restored value', () => {
  const store = createProfile();
  let view;
  const move = () => {
    mutable(store).address.city = 'Oslo';
    view = mountProfile(store);
    throw new Error(view.text());
  };
  expect(() => transaction(move)).toThrow('Osloab');
  expect(view.text()).toBe('Londonab');
});

test('refuses writes, and unsubscribes with its owner', () => {
  const { store, counts } = countedStore({ list: [1] });
  let state;
  const { unmount } = mount(() => void (state = useDeepStore(store)));
  expect(() => untrack(() => state.list.push(2))).toThrow('this view only reads');
  unmount();
  expect([counts, store.get()]).toEqual([{ starts: 1, stops: 1 }, { list: [1] }]);
});

test('hydrates with what the server rendered, then shows the live value in the same elements', async () => {
  const store = createProfile();
  store.set({ address: { city: 'Oslo' }, todos: [{ id: 'b', text: 'B' }] });
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = inject('deepHtml');
  const row = container.querySelectorAll('li')[1];

  const renders = [];
  // What Solid's hydration script sets up.
  globalThis._$HY = { events: [], completed: new WeakSet(), r: {} };
  onTestFinished(hydrate(() => <Profile store={store} renders={renders} />, container));
  await expect.poll(() => container.textContent, { timeout: 30_000 }).toBe('OsloB');
  expect(renders.slice(0, 3).sort()).toEqual(['London', 'a', 'b']);
  expect(container.querySelector('li')).toBe(row);
});
