import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { bundleCopy, loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { nextTask } from '../../../test/loader';
import { dataOf, memoryStorage } from '../../../test/storages';
import {
  asyncAction,
  contract,
  createScope,
  createStore,
  field,
  opaque,
  patch,
  provide,
  reset,
  resource,
  shared,
} from '../../index';
import { persist, persistJson } from '../../persist/index';
import { dehydrateStores, withoutScope, withScope } from './index';

const takeErrors = watchErrors();

const name = createStore('nobody');
const as = (visitor, handle) => withScope(() => (name.set(visitor), handle()));

// First in the file: it is about the moment at which asynchronous scopes are switched on.
test('the first call may come from inside createScope().run', async () => {
  const scope = createScope([[name, 'seeded']]);
  const [request, after] = scope.run(() => [
    as('Ada', () => nextTask().then(name.get)),
    name.get(),
  ]);
  expect([await request, after, scope.run(name.get), name.get()]).toEqual([
    'Ada',
    'seeded',
    'seeded',
    'nobody',
  ]);
});

test('two interleaved requests each read their own write, and a third the default', async () => {
  const later = () => nextTask().then(name.get);
  const requests = [as('first', later), as('second', later), withScope(later)];
  expect(await Promise.all(requests)).toEqual(['first', 'second', 'nobody']);
});

test('returns or throws what its function does', async () => {
  expect(withScope(() => 1)).toBe(1);
  await expect(withScope(() => Promise.reject('failed'))).rejects.toBe('failed');
  expect(() => withScope(undefined as any)).toThrow(/takes a function/);
});

test('holds after its function has returned, as middleware needs', async () => {
  const read = await new Promise((resolve) => {
    as('Ada', () => void setTimeout(() => resolve(name.get())));
  });
  expect(read).toBe('Ada');
});

test('scopes of both kinds nest in a request', async () => {
  const values = await as('Ada', async () => [
    createScope([[name, 'seeded']]).run(name.get),
    await as('inner', () => nextTask().then(name.get)),
    name.get(),
  ]);
  expect(values).toEqual(['seeded', 'inner', 'Ada']);
});

test('all copies share one kind of scope', async () => {
  const other = loadCopy<any>({ index: ['createScope'], 'ssr/server/index': ['withScope'] });
  const ours = as('Ada', () => nextTask().then(name.get));
  const theirs = other.withScope(() => (name.set('Bo'), nextTask().then(name.get)));
  expect([await ours, await theirs]).toEqual(['Ada', 'Bo']);
  expect(as('Cy', () => other.createScope().run(name.get))).toBe('nobody');
});

test('requests that await one cached promise resume in their own scopes', async () => {
  let cached;
  const greeting = resource(
    name.get,
    async () => `${await (cached ??= nextTask().then(() => 'Hi'))} ${name.get()}`,
  );
  expect(await Promise.all([as('Ada', greeting.settled), as('Bo', greeting.settled)])).toEqual([
    'Hi Ada',
    'Hi Bo',
  ]);
});

test('a timer set while a shared store is created belongs to no request', async () => {
  const create = () => nextTask().then(name.get);
  expect(await as('Ada', () => shared('server/timer', create))).toBe('nobody');
});

test('a subscriber runs in its own request when another one triggers it', () => {
  let push;
  const feed = createStore(0, { start: (set) => void (push = set) });
  const seen: string[] = [];
  const stop = as('Ada', () => feed.subscribe((value) => seen.push(`${name.get()} ${value}`)));
  expect(as('Bo', () => (push(1), feed.get()))).toBe(0);
  stop();
  expect(seen).toEqual(['Ada 0', 'Ada 1']);
});

test('an async action writes to its own request after an await', async () => {
  const rename = asyncAction(async (next: string) => name.set(await nextTask().then(() => next)));
  const request = (next) => withScope(() => rename(next).then(name.get));
  expect(await Promise.all([request('Ada'), request('Bo')])).toEqual(['Ada', 'Bo']);
});

test('all that a request made is collected, abandoned work included', async () => {
  const never = resource(name.get, () => new Promise(() => {}));
  const session = createStore<object>({});
  const references = Array.from({ length: 50 }, () =>
    withScope(() => {
      session.subscribe(() => {});
      never.subscribe(() => {})();
      return new WeakRef(session.get());
    }),
  );
  // An abandoned load is aborted in the next task.
  await nextTask();
  expect(await countSurvivors(references)).toBe(0);
});

test('no browser entry carries the server code', () => {
  expect(bundleCopy({ 'ssr/server/index': '*' })).toContain('async_hooks');
  expect(bundleCopy({ index: '*', 'ssr/hydrate/index': '*' })).not.toMatch(
    /async_hooks|async-scopes|diagnostics_channel/,
  );
});

test('persist saves the scope that it was called in, and no other', async () => {
  const note = createStore('none');
  const [outside, inside] = [memoryStorage(), memoryStorage()];
  const saving = persist(note, { key: 'k', storage: outside });
  note.set('start-up');

  const request = withScope(async () => {
    const own = persist(note, { key: 'k', storage: inside });
    note.set('Ada');
    await withScope(async () => note.set('Grace'));
    await own.flush();
    own.stop();
  });
  await request;
  await saving.flush();
  saving.stop();
  expect([outside, inside].map((storage) => dataOf(storage.getItem('k')))).toEqual([
    'start-up',
    'Ada',
  ]);
});

test("exclusive, on a server with no storage, works on its caller's values and waits for no other", async () => {
  const cart = createStore<string[]>([]);
  const saved = persist(cart, { key: 'cart' });
  const add = (item) => saved.exclusive(() => (cart.update((all) => [...all, item]), cart.get()));
  void withScope(() => saved.exclusive(() => new Promise(() => {})));
  const carts = await Promise.all(['tea', 'jam'].map((item) => withScope(() => add(item))));
  expect([...carts, cart.get()]).toEqual([['tea'], ['jam'], []]);
});

describe('persistJson in a request', () => {
  const theme = createStore('light');

  test("is not loaded by another request's save", () => {
    const [ada, bo] = [memoryStorage(), memoryStorage()];
    withScope(() => persistJson(theme, { key: 'theme', storage: ada }));
    ada.setItem('theme', '"for Ada"');
    const shown = withScope(() => {
      persistJson(theme, { key: 'theme', storage: bo });
      theme.set('for Bo');
      return theme.get();
    });
    expect([shown, bo.getItem('theme')]).toEqual(['for Bo', '"for Bo"']);
  });

  test('loads into that request, wherever its storage calls back from', () => {
    let announce;
    const storage = { ...memoryStorage(), subscribe: (_, load) => ((announce = load), () => {}) };
    const seen: string[] = [];
    withScope(() => {
      persistJson(theme, { key: 'theme', storage });
      theme.subscribe((value) => seen.push(value));
    });
    storage.setItem('theme', '"for Ada"');
    expect(withScope(() => (announce(), theme.get()))).toBe('light');
    expect(seen).toEqual(['light', 'for Ada']);
  });

  test('does not keep it alive', async () => {
    const storages = Array.from({ length: 20 }, () => {
      const storage = memoryStorage();
      withScope(() => persistJson(theme, { key: 'theme', storage }));
      return new WeakRef(storage);
    });
    expect(await countSurvivors(storages)).toBe(0);
  });
});

test('requests that each provide a contract keep their own store and actions', async () => {
  const user = contract<string, { greet(): string }>('server/user@1', { fallback: '' });
  const request = (visitor) =>
    withScope(async () => {
      const actions = { greet: () => `Hello ${visitor}` };
      provide(user, { owner: 'account', store: createStore(visitor), actions });
      await nextTask();
      const sent = dehydrateStores({ user }, { changedOnly: true });
      return [user.get(), await user.actions.greet(), sent.match(/Ada|Grace/g)];
    });
  expect(await Promise.all(['Ada', 'Grace'].map(request))).toEqual([
    ['Ada', 'Hello Ada', ['Ada']],
    ['Grace', 'Hello Grace', ['Grace']],
  ]);
});

describe('an owner that provides inside a request', () => {
  const own = (user, visitor) =>
    provide(user, {
      owner: 'account',
      store: createStore(visitor),
      actions: { greet: () => `Hello ${visitor}` },
    });
  const contractNamed = (name) => contract<string, { greet(): string }>(name, { fallback: '' });

  test('serves no other, and the first to miss it is told the way out', () => {
    const user = contractNamed('server/unseen@1');
    withScope(() => own(user, 'Ada'));
    const look = () => [user.get(), user.provided.get(), user.status.get()];
    for (const seen of [withScope(look), withScope(look), look()]) {
      expect(seen).toEqual(['', false, 'waiting']);
    }
    expect(withScope(() => dehydrateStores({ user }))).not.toContain('Ada');
    expect(takeErrors()).toEqual([expect.stringContaining('provide() inside withoutScope()')]);
  });

  test("runs no other's waiting call, and is not held up by one", async () => {
    const user = contractNamed('server/waiting@1');
    const early = withScope(async () => {
      const greeting = user.actions.greet();
      await nextTask();
      own(user, 'Bo');
      return greeting;
    });
    expect(await withScope(() => (own(user, 'Ada'), user.actions.greet()))).toBe('Hello Ada');
    expect(await early).toBe('Hello Bo');
  });

  test('withdraws there alone, which uncovers the owner of the process', () => {
    const user = contractNamed('server/withdrawn@1');
    own(user, 'guest');
    const seen: string[] = [];
    const withdraw = withScope(() => (user.subscribe((name) => seen.push(name)), own(user, 'Ada')));
    expect(withScope(() => (own(user, 'Bo'), withdraw(), user.get()))).toBe('Bo');
    expect([seen, withScope(user.get)]).toEqual([['guest', 'Ada', 'guest'], 'guest']);
  });
});

test('an owner that a request imports serves the later ones too, through withoutScope', () => {
  const [lines, store] = [contract('server/count@1', { fallback: 0 }), createStore(1)];
  withScope(() => (withoutScope(() => provide(lines, { owner: 'cart', store })), store.set(2)));
  expect(withScope(lines.get)).toBe(1);
  const sent = withScope(() => (store.set(3), dehydrateStores({ lines }, { changedOnly: true })));
  expect(JSON.parse(sent).stores.lines).not.toHaveProperty('unchanged');
});

test('withoutScope reads and writes the values of the process, also after an await', async () => {
  const flags = createStore('off');
  flags.set('on');
  const seen = await withScope(async () => {
    const before = withoutScope(flags.get);
    await withoutScope(() => nextTask().then(() => flags.set('later')));
    return [before, flags.get()];
  });
  expect([...seen, flags.get()]).toEqual(['on', 'off', 'later']);
  expect(() => withoutScope(undefined as any)).toThrow(/withoutScope\(\) takes a function/);
});

test('dehydrateStores needs a scope, or withoutScope', async () => {
  const send = () => dehydrateStores({ name });
  expect(send).toThrow(/no scope.*withScope\(\).*withoutScope\(\)/);
  expect(await withoutScope(() => nextTask().then(send))).toContain('nobody');
  expect(createScope([[name, 'Ada']]).run(send)).toContain('Ada');
});

test('withScope refuses a stand-in for AsyncLocalStorage, every time', () => {
  class StandIn {
    store;
    getStore = () => this.store;
    run(store, job, argument) {
      const outer = this.store;
      this.store = store;
      const result = job(argument);
      this.store = outer;
      return result;
    }
  }
  class WithEmptySnapshot extends StandIn {
    static snapshot = () => (job) => job();
  }
  for (const AsyncLocalStorage of [StandIn, WithEmptySnapshot]) {
    const module = { exports: {} as any };
    const script = bundleCopy({ 'ssr/server/index': ['withScope'] });
    runInNewContext(script, { module, require: () => ({ AsyncLocalStorage }) });
    const request = () => module.exports.withScope(() => {});
    expect(request).toThrow(/stand-in for AsyncLocalStorage/);
    expect(request).toThrow(/nodejs_compat/);
  }
});

describe.each([
  ['withScope', withScope],
  ['createScope', (fn) => createScope().run(fn)],
] as [string, any][])('a scope of %s', (_, inNewScope) => {
  class Cart {
    lines: string[] = [];
    add(line) {
      this.lines.push(line);
      return this;
    }
  }
  class PrivateCart {
    #lines: string[] = [];
    add(line) {
      this.#lines.push(line);
      return this;
    }
  }

  test('has its own copy of a class instance, and shares a service', () => {
    const api = opaque(new Cart());
    const [cart, state] = [createStore(new Cart()), createStore({ api, page: 1 })];
    inNewScope(() => cart.update((value) => value.add('tea')));
    expect(inNewScope(cart.get)).toStrictEqual(new Cart());
    inNewScope(() => patch(state, { api, page: 2 }));
    expect(inNewScope(state.get).api).toBe(api);
  });

  test("has its own copy of a contract's fallback", () => {
    const lines = contract<string[]>('server/lines@1', { fallback: [] });
    inNewScope(() => lines.get().push('tea'));
    expect([inNewScope(lines.get), lines.get()]).toEqual([[], []]);
  });

  test('refuses to have an instance written back that all scopes share', () => {
    const cart = createStore(new PrivateCart(), { name: 'cart' });
    const nested = field(createStore({ cart: new PrivateCart() }, { name: 'cart' }), 'cart');
    for (const store of [cart, nested]) {
      const add = () => store.update((value) => value.add('tea'));
      expect(() => inNewScope(add)).toThrow(/"cart" was given back .* all scopes share/);
      inNewScope(() => [reset(store), store.set(new PrivateCart()), add(), reset(store)]);
    }
  });
});
