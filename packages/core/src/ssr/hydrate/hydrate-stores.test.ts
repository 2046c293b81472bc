// @vitest-environment jsdom
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { manualLoader } from '../../../test/loader';
import { record } from '../../../test/record';
import { readRendered } from '../../adapter/index';
import { registerClass } from '../../codec/index';
import { collection, computed, createScope, createStore, readonly, resource } from '../../index';
import { dehydrateStores, withScope } from '../server/browser';
import { hydrateStores } from './index';

watchErrors();

/** The payload of a server whose stores hold these values. */
const payloadOf = (values) =>
  dehydrateStores(
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, createStore(value)])),
  );
const both = (store) => ({ live: store.get(), rendered: readRendered(store.get) });

describe('values', () => {
  test('arrive in one change, with their types', () => {
    const value = { at: new Date(5), tags: new Set(['a']), ids: new Map([[1n, undefined]]) };
    const [data, count] = [createStore<any>(null), createStore(0)];
    const pairs = record(computed(() => [data.get(), count.get()]));
    hydrateStores({ data, count }, payloadOf({ data: value, count: 2 }));
    expect(pairs).toEqual([
      [null, 0],
      [value, 2],
    ]);
  });

  test('stay text inside a script element, and so do names', () => {
    const text = '</script><script>alert(1)</script><!-- \u2028\u2029 \\u003c';
    const payload = payloadOf({ [text]: { [text]: text } });
    expect(payload).not.toMatch(/[<\u2028\u2029]/);
    document.body.innerHTML = `<script type="application/json">${payload}</script>`;
    const store = createStore({});
    hydrateStores({ [text]: store }, document.body.firstChild!.textContent!);
    expect(store.get()).toEqual({ [text]: text });
  });

  test('names are data', () => {
    const [proto, constructor] = [createStore(0), createStore(0)];
    hydrateStores({ ['__proto__']: proto, constructor }, payloadOf({ ['__proto__']: 1 }));
    expect([proto.get(), constructor.get()]).toEqual([1, 0]);
  });

  test('a name on one side only is left alone, even if its class is unknown here', () => {
    const [ours, absent] = [createStore(0), createStore('initial')];
    class Theirs {}
    registerClass('Theirs', Theirs, { encode: () => 1, decode: () => new Theirs() });
    const payload = payloadOf({ ours: 1, theirs: new Theirs() }).replace('Theirs', 'Unknown');
    hydrateStores({ ours, absent }, payload);
    expect([ours.get(), both(absent)]).toEqual([1, { live: 'initial', rendered: 'initial' }]);
  });

  test('a value with no text form is refused on the server, by name and path', () => {
    expect(() => payloadOf({ cart: { onPay() {} } })).toThrow(/"cart" cannot be dehydrated.*onPay/);
    expect(() => dehydrateStores({ cart: [] } as any)).toThrow(/"cart" is not a Crosstore store/);
    expect(() => dehydrateStores(createStore(1) as any)).toThrow(/takes stores by name/);
    expect(() => dehydrateStores(new Map([['a', createStore(1)]]) as any)).toThrow(/by name/);
  });
});

describe('what the server rendered', () => {
  test('is recorded although the page wrote first, and computed stores follow', () => {
    const theme = createStore('none');
    const label = computed(() => theme.get().toUpperCase());
    expect(readRendered(label.get)).toBe('NONE');
    theme.set('dark');
    hydrateStores({ theme }, payloadOf({ theme: 'light' }));
    expect(both(label)).toEqual({ live: 'DARK', rendered: 'LIGHT' });
  });

  test('is out of reach of an edit in place', () => {
    const form = createStore({ address: { city: '' } });
    hydrateStores({ form }, payloadOf({ form: { address: { city: 'Oslo' } } }));
    form.get().address.city = 'Rome';
    form.set(form.get());
    expect(readRendered(form.get).address.city).toBe('Oslo');
  });

  test('is not recorded by a request', () => {
    const user = createStore('nobody');
    withScope(() => {
      hydrateStores({ user }, payloadOf({ user: 'Ada' }));
      expect(both(user)).toEqual({ live: 'Ada', rendered: 'Ada' });
    });
    expect(both(user)).toEqual({ live: 'nobody', rendered: 'nobody' });
  });
});

describe('kinds of entry', () => {
  test('a read-only view hydrates the store behind it', () => {
    const user = createStore('nobody');
    hydrateStores({ user: readonly(user) }, payloadOf({ user: 'Ada' }));
    expect(both(user)).toEqual({ live: 'Ada', rendered: 'Ada' });
  });

  test('a computed store is recorded, and goes on computing', () => {
    const zone = computed(() => 'Europe/Oslo');
    const label = computed(() => `in ${zone.get()}`);
    readRendered(label.get);
    hydrateStores({ zone }, payloadOf({ zone: 'UTC' }));
    expect(both(label)).toEqual({ live: 'in Europe/Oslo', rendered: 'in UTC' });
  });

  test('a collection merges by item', () => {
    const todos = collection<{ id: number }, number>([], { key: (todo) => todo.id });
    todos.put({ id: 9 });
    hydrateStores({ todos }, payloadOf({ todos: [{ id: 1 }] }));
    expect(both(todos.keys)).toEqual({ live: [1, 9], rendered: [1] });
    expect(both(todos.item(9))).toEqual({ live: { id: 9 }, rendered: undefined });
  });
});

describe('several apps', () => {
  test('a late one, with its own copy, undoes nothing', () => {
    const cart = createStore({ note: '', items: 0 });
    const late = createStore(0);
    const payload = payloadOf({ cart: { note: 'gift', items: 1 }, late: 7 });
    hydrateStores({ cart }, payload);
    cart.set({ note: '', items: 0 });
    const values = record(cart);
    loadCopy<any>({ 'ssr/hydrate/index': '*' }).hydrateStores({ cart, late }, payload);
    expect(values).toEqual([{ note: '', items: 0 }]);
    expect([readRendered(cart.get), late.get()]).toEqual([{ note: 'gift', items: 1 }, 7]);
  });

  test('a newer payload replaces what the server sent, and keeps what the page wrote', () => {
    const cart = createStore({ note: '', items: 0 });
    hydrateStores({ cart }, payloadOf({ cart: { note: '', items: 1 } }));
    cart.update((value) => ({ ...value, note: 'mine' }));
    hydrateStores({ cart }, payloadOf({ cart: { note: '', items: 2 } }));
    expect(cart.get()).toEqual({ note: 'mine', items: 2 });
  });
});

describe('a damaged payload', () => {
  const good = payloadOf({ first: 1, label: 'server', second: [{ id: 1 }] });
  test.each([
    ['missing', null, /payload is missing/],
    ['parsed already', JSON.parse(good), /payload is not text/],
    ['cut short', good.slice(0, -5), /payload is damaged/],
    ['other JSON', '{"first":1}', /lacks its tag/],
    ['newer', good.replace('"format":2', '"format":3'), /format 3.*Update/],
    ['without stores', good.replace('"stores"', '"other"'), /payload is damaged/],
    ['with a bad entry', good.replace('"second":{"value"', '"second":{"x"'), /"second".*damaged/],
    ['with a bad value', good.replace('[[1]', '[["Oops",1]'), /"second".*damaged/],
    ['of another kind', good.replace('"second":{', '"second":{"status":"ready",'), /one side/],
    ['refused by a store', payloadOf({ first: 1, label: 'server', second: 5 }), /"second".*array/],
  ])('%s: a clear error, and no store changes', (_, text, message) => {
    const first = createStore(0);
    const label = computed(() => 'initial');
    const second = collection<{ id: number }, number>([], { key: (item) => item.id });
    const values = record(first);
    expect(() => hydrateStores({ first, label, second }, text)).toThrow(message);
    expect([values, readRendered(first.get), readRendered(label.get)]).toEqual([[0], 0, 'initial']);
    hydrateStores({ first, label, second }, good);
    expect([both(first), second.size.get()]).toEqual([{ live: 1, rendered: 1 }, 1]);
  });
});

describe('resources', () => {
  /** Lets a request for the source `{ id: 1 }` end as told, and dehydrates it. */
  async function setUp(end = (call) => call.resolve('from the server')) {
    const id = createStore<number | null>(null);
    const { load, calls } = manualLoader();
    const user = resource(() => id.get() && { id: id.get(), token: 'hunter2' }, load);
    const server = createScope([[id, 1]]);
    server.run(user.settled);
    await end(calls.pop());
    return { id, user, calls, payload: server.run(() => dehydrateStores({ user, id })) };
  }
  const ready = (value) => ({ status: 'ready', value, error: undefined });

  test('a hydrated one does not fetch again, until it is refreshed', async () => {
    const { id, user, calls, payload } = await setUp();
    hydrateStores({ user, id }, payload);
    expect(record(user)).toEqual([ready('from the server')]);
    expect([await user.settled(), calls]).toEqual(['from the server', []]);
    user.refresh();
    await calls[0].resolve('fresh');
    hydrateStores({ user, id }, payload);
    expect(both(user)).toEqual({ live: ready('fresh'), rendered: ready('from the server') });
  });

  test('one that was refreshed takes a later payload for another source as it is', async () => {
    const { id, user, calls, payload } = await setUp();
    hydrateStores({ user, id }, payload);
    record(user);
    user.refresh();
    await calls.pop().resolve('fresh');

    const server = createScope([[id, 2]]);
    server.run(user.settled);
    await calls.pop().resolve('two');
    hydrateStores(
      { user, id },
      server.run(() => dehydrateStores({ user, id })),
    );
    expect([user.get(), calls]).toEqual([ready('two'), []]);
  });

  test('a refresh that is under way outlasts a late payload', async () => {
    const { id, user, calls, payload } = await setUp();
    id.set(1);
    record(user);
    user.refresh();
    hydrateStores({ user, id }, payload);
    await calls.at(-1).resolve('fresh');
    expect(user.get()).toEqual(ready('fresh'));
  });

  test('its source may arrive later, by any route', async () => {
    const { id, user, calls, payload } = await setUp();
    record(user);
    hydrateStores({ user }, payload);
    id.set(1);
    expect([user.get(), calls]).toEqual([ready('from the server'), []]);
  });

  test('a request in flight for the same source is aborted', async () => {
    const { id, user, calls, payload } = await setUp();
    id.set(1);
    const value = user.settled();
    hydrateStores({ user, id }, payload);
    expect([await value, calls[0].signal.aborted]).toEqual(['from the server', true]);
  });

  test('one whose source changed first loads for the new source', async () => {
    const { id, user, calls, payload } = await setUp();
    id.set(2);
    hydrateStores({ user, id }, payload);
    record(user);
    expect(user.get().status).toBe('loading');
    expect(calls[0].source.id).toBe(2);
    await calls[0].resolve('two');
    expect(both(user)).toEqual({ live: ready('two'), rendered: ready('from the server') });
  });

  test.each([null, 2])('its value never shows for another source, after %s', async (first) => {
    const { id, user, payload } = await setUp();
    id.set(5);
    id.set(first);
    const states = record(user);
    hydrateStores({ user, id }, payload);
    id.set(3);
    expect(states.at(-1).status).toBe('loading');
    expect(states.filter(({ value }) => value)).toEqual([]);
  });

  test('what the page has loaded already stays', async () => {
    const { id, user, calls, payload } = await setUp();
    id.set(1);
    record(user);
    await calls[0].resolve('newer');
    hydrateStores({ user, id }, payload);
    expect(user.get()).toEqual(ready('newer'));
  });

  test('neither the source nor an error reaches the page, which tries for itself', async () => {
    expect((await setUp()).payload).not.toContain('hunter2');
    const { id, user, calls, payload } = await setUp((call) => call.reject(new Error('hunter2')));
    expect(payload).not.toMatch(/hunter2|Error/);
    hydrateStores({ user, id }, payload);
    expect(readRendered(user.get)).toMatchObject({ status: 'error', error: expect.any(Error) });
    record(user);
    await calls[0].resolve('retried');
    expect(user.get()).toEqual(ready('retried'));
  });

  test('one that was still loading is rendered as loading, and loads in the page', async () => {
    const { id, user, calls, payload } = await setUp(() => {});
    hydrateStores({ user, id }, payload);
    record(user);
    await calls[0].resolve('late');
    expect([readRendered(user.get).status, user.get()]).toEqual(['loading', ready('late')]);
  });

  test('one whose source has no text form loads again', async () => {
    let loads = 0;
    const user = resource(
      () => String,
      () => ++loads,
    );
    const payload = await withScope(() => user.settled().then(() => dehydrateStores({ user })));
    hydrateStores({ user }, payload);
    expect([user.get().value, await user.settled()]).toEqual([1, 2]);
  });
});

test("a payload of format 1 will always be read, and differs from today's in its number alone", async () => {
  const fixture = readFileSync(`${import.meta.dirname}/format-1.fixture.txt`, 'utf8').trim();
  const cart = { note: '</script>', at: new Date(0), counts: new Map([['tea', 2n]]) };
  const ordersFrom = (load) => resource(() => ({ user: 'ada' }), load);
  const server = { cart: createStore(cart), orders: ordersFrom(() => [7]) };
  await server.orders.settled();
  expect(dehydrateStores(server)).toBe(fixture.replace('"format":1', '"format":2'));

  const page = { cart: createStore({}), orders: ordersFrom(() => 'fetched again') };
  hydrateStores(page, fixture);
  expect([page.cart.get(), await page.orders.settled()]).toEqual([cart, [7]]);
});
