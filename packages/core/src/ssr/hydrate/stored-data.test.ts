// @vitest-environment jsdom
// The fixture has payloads that release f058205 wrote. Cached pages and exported snapshots hold
// such text. Never regenerate it.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { collection, combine, contract, createStore, resource } from '../../index';
import { resetShared } from '../../testing/index';
import { hydrateStores } from './index';
import payloads from './sent-by-f058205.fixture.json';

watchErrors();
afterEach(resetShared);

function createPage() {
  const load = vi.fn(async () => ['loaded here']);
  const name = createStore('');
  const stores = {
    name,
    settings: createStore({ theme: 'light', seen: new Set() }),
    todos: collection([], { key: (todo) => todo.id }),
    form: combine({ title: createStore(''), due: createStore(null) }),
    orders: resource(name.get, load),
    user: contract('user@1', { fallback: { name: 'guest' } }),
  };
  const values = () =>
    Object.fromEntries(Object.entries(stores).map(([key, store]) => [key, store.get()]));
  return { stores, values, load };
}

describe.each([{}, { replace: true }])('with the options %o', (options) => {
  test('a whole payload opens, and its resource is not loaded again', () => {
    const { stores, values, load } = createPage();
    hydrateStores(stores, payloads.whole, options);
    stores.orders.subscribe(() => {})();
    expect(values()).toEqual({
      name: 'Ada </script>',
      settings: { theme: 'dark', seen: new Set(['tour']) },
      todos: [
        { id: 2, text: 'two' },
        { id: 'a', text: 'one' },
      ],
      form: { title: 'Plan', due: new Date(0) },
      orders: { status: 'ready', value: ["Ada </script>'s tea"] },
      user: { name: 'Ada' },
    });
    expect(load).not.toHaveBeenCalled();
  });

  test('a resource that failed on the server loads here', async () => {
    const failing = resource(createStore('Ada').get, async () => 'loaded here');
    hydrateStores({ failing }, payloads.whole, options);
    expect(await failing.settled()).toBe('loaded here');
  });

  test('a changedOnly payload opens, and leaves the other stores alone', () => {
    const { stores, values } = createPage();
    stores.todos.put({ id: 1, text: 'mine' });
    hydrateStores(stores, payloads.changedOnly, options);
    expect(values()).toEqual({
      name: 'Grace',
      settings: { theme: 'dark', seen: new Set() },
      todos: [{ id: 1, text: 'mine' }],
      form: { title: '', due: null },
      orders: { status: 'ready', value: ["Grace's tea"] },
      user: { name: 'Grace' },
    });
  });

  test("an unchanged contract gives the owner's initial value", () => {
    const { stores, values } = createPage();
    hydrateStores(stores, payloads.changedOnlyWithUnchangedContract, options);
    expect(values()).toMatchObject({ todos: [{ id: 3, text: 'three' }], user: { name: 'nobody' } });
  });
});

test('an unchanged contract keeps what an earlier payload gave it', () => {
  const { stores } = createPage();
  hydrateStores(stores, payloads.changedOnly);
  hydrateStores(stores, payloads.changedOnlyWithUnchangedContract, { replace: true });
  expect(stores.user.get()).toEqual({ name: 'Grace' });
});
