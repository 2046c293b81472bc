import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { manualLoader, nextTask } from '../../../test/loader';
import { record } from '../../../test/record';
import {
  batch,
  computed,
  createScope,
  createStore,
  mutable,
  resource,
  transaction,
} from '../../index';

watchErrors();

function setUp(first: unknown = 1, options?) {
  const id = createStore(first);
  const loader = manualLoader();
  return { id, user: resource(() => id.get(), loader.load, options), ...loader };
}
const summary = (states) => states.map(({ status, value }) => `${status} ${value}`);
const failing = (write) =>
  expect(() =>
    transaction(() => {
      write();
      throw new Error('No');
    }),
  ).toThrow('No');

describe('loading', () => {
  test('waits for a subscriber, then shares one request', async () => {
    const { user, calls } = setUp();
    expect(user.get()).toEqual({ status: 'loading', value: undefined, error: undefined });
    expect(calls).toHaveLength(0);
    const states = record(user);
    record(user);
    await calls[0].resolve('Ada');
    expect(summary(states)).toEqual(['loading undefined', 'ready Ada']);
    expect(calls).toHaveLength(1);
  });

  test('starts through a computed store', async () => {
    const { user, calls } = setUp();
    const names = record(computed(() => user.get().value));
    await calls[0].resolve('Ada');
    expect(names).toEqual([undefined, 'Ada']);
  });

  test("never shows one source's value under another, but keeps it through a refresh", async () => {
    const { id, user, calls } = setUp(1, { initial: 'nobody' });
    const states = record(user);
    await calls[0].resolve('Ada');
    user.refresh();
    await calls[1].reject(new Error('Offline'));
    batch(() => {
      id.set(2);
      expect(user.get().value).toBe('nobody');
    });
    await calls[2].reject(new Error('Offline'));
    expect(summary(states).slice(1)).toEqual([
      'ready Ada',
      'loading Ada',
      'error Ada',
      'loading nobody',
      'error nobody',
    ]);
  });

  test('keepPrevious keeps the last value while the next loads, and drops it when idle', async () => {
    const { id, user, calls } = setUp(null, { initial: 'nobody', keepPrevious: true });
    const states = record(user);
    id.set(1);
    await calls[0].resolve('Ada');
    id.set(2);
    await calls[1].resolve('Bo');
    id.set(undefined);
    id.set(3);
    expect(summary(states)).toEqual([
      'idle nobody',
      'loading nobody',
      'ready Ada',
      'loading Ada',
      'ready Bo',
      'idle nobody',
      'loading nobody',
    ]);
  });

  test.each([
    ['a subscriber', (user) => user.subscribe(() => {})],
    ['settled()', (user) => void user.settled()],
  ])('what %s loaded never shows for a source that changed unseen', async (_, wait) => {
    const { id, user, calls } = setUp('ada', { initial: 'nobody', keepPrevious: true });
    const stop = wait(user);
    await calls[0].resolve('Ada');
    stop?.();
    id.set(null);
    id.set('bo');
    expect(user.get().value).toBe('nobody');
    const states = record(user);
    await calls[1].reject(new Error('Offline'));
    expect(summary(states)).toEqual(['loading nobody', 'error nobody']);
  });

  test('a value that was carried over stays for that source alone', async () => {
    const { id, user, calls } = setUp(1, { keepPrevious: true });
    const stop = user.subscribe(() => {});
    await calls[0].resolve('Ada');
    id.set(2);
    stop();
    user.refresh();
    user.subscribe(() => {})();
    expect(user.get().value).toBe('Ada');
    id.set(null);
    id.set(3);
    expect(user.get().value).toBeUndefined();
  });

  test('the loader may read the resource, to add a page to the last value', async () => {
    const page = createStore(1);
    const list = resource(page.get, (number) => [...list.get().value, number], {
      initial: [],
      keepPrevious: true,
    });
    record(computed(() => list.get().value.length));
    expect(await list.settled()).toEqual([1]);
    page.set(2);
    expect(await list.settled()).toEqual([1, 2]);
  });

  test.each([0, '', false, NaN])('takes %s for a source', async (source) => {
    const echo = resource(
      () => source,
      (given) => [given],
    );
    expect(await echo.settled()).toEqual([source]);
  });

  test('keeps its value for the next subscriber', async () => {
    const { user, calls } = setUp();
    const stop = user.subscribe(() => {});
    await calls[0].resolve('Ada');
    stop();
    await nextTask();
    expect(summary(record(user))).toEqual(['ready Ada']);
    expect(calls).toHaveLength(1);
    expect(calls[0].signal.aborted).toBe(false);
  });

  test('does not track what the loader reads', async () => {
    const token = createStore('a');
    const user = resource(() => 1, token.get);
    record(user);
    await user.settled();
    token.set('b');
    expect(user.get()).toMatchObject({ status: 'ready', value: 'a' });
  });

  test('refuses a store in place of a function', () => {
    expect(() => resource(createStore(1) as any, () => 1)).toThrow(/takes two functions/);
  });
});

describe('races and aborts', () => {
  test('a slow request for 1, then a quick one for 2: ends on 2, and aborts the first', async () => {
    const { id, user, calls } = setUp();
    const states = record(user);
    id.set(2);
    expect(calls.map((call) => call.signal.aborted)).toEqual([true, false]);
    await calls[1].resolve('two');
    await calls[0].resolve('one');
    expect(summary(states)).toEqual(['loading undefined', 'ready two']);
  });

  test('the rejection of an aborted request is no error', async () => {
    const { id, user, calls } = setUp();
    record(user);
    id.set(null);
    await calls[0].reject(calls[0].signal.reason);
    expect(user.get().status).toBe('idle');
  });

  test('going back to a source loads it again', async () => {
    const { id, user, calls, sources } = setUp();
    record(user);
    await calls[0].resolve('one');
    id.set(2);
    id.set(1);
    expect(sources()).toEqual([1, 2, 1]);
    expect(user.get()).toMatchObject({ status: 'loading', value: undefined });
  });

  test('a subscriber that comes back within the task keeps the request', async () => {
    const { user, calls } = setUp();
    user.subscribe(() => {})();
    await Promise.resolve();
    record(user);
    await nextTask();
    expect(calls.map((call) => call.signal.aborted)).toEqual([false]);
  });

  test('a request that nobody waits for is aborted, and made again on demand', async () => {
    const { user, calls } = setUp();
    user.subscribe(() => {})();
    await nextTask();
    expect(calls[0].signal.aborted).toBe(true);
    await calls[0].reject(calls[0].signal.reason);
    const value = user.settled();
    await calls[1].resolve('Ada');
    expect(await value).toBe('Ada');
  });

  test('in any order of events, it ends on the last source with nothing else in flight', () => {
    const step = fc.tuple(
      fc.constantFrom('set', 'refresh', 'answer', 'fail', 'toggle', 'rollBack'),
      fc.nat(3),
    );
    const property = fc.asyncProperty(fc.array(step, { maxLength: 20 }), async (steps) => {
      const id = createStore(1);
      const open: { source: number; signal: AbortSignal; end(ok: boolean): void }[] = [];
      const user = resource(
        () => id.get() || null,
        (source, { signal }) =>
          new Promise((resolve, reject) =>
            open.push({ source, signal, end: (ok) => (ok ? resolve : reject)(source) }),
          ),
      );
      const check = ({ status, value, error }) => {
        if (status === 'ready') expect(value).toBe(id.get());
        if (status === 'error') expect(error).toBe(id.get());
        expect(status === 'idle').toBe(id.get() === 0);
      };
      let stop;
      for (const [kind, n] of steps) {
        if (kind === 'set') id.set(n);
        else if (kind === 'refresh') user.refresh();
        else if (kind === 'toggle') stop = stop ? stop() : user.subscribe(check);
        else if (kind === 'rollBack') failing(() => (id.set(n), user.refresh(), user.get()));
        else open.splice(n % (open.length || 1), 1)[0]?.end(kind === 'answer');
        for (let tick = 0; tick < 4; tick++) await Promise.resolve();
        check(user.get());
        expect(open.filter(({ signal }) => !signal.aborted).length).toBeLessThanOrEqual(1);
      }
      const last = user.settled().catch((error) => error);
      for (const request of open) request.end(true);
      expect(await last).toBe(id.get() || undefined);
      stop?.();
    });
    return fc.assert(property, { seed: 4, numRuns: 400 });
  });
});

describe('errors', () => {
  test('a failure keeps the last value, and refresh retries', async () => {
    const { user, calls } = setUp();
    const states = record(user);
    await calls[0].resolve('old');
    user.refresh();
    const error = new Error('Offline');
    await calls[1].reject(error);
    expect(user.get().error).toBe(error);
    await expect(user.settled()).rejects.toBe(error);
    user.refresh();
    expect(user.get().error).toBeUndefined();
    await calls[2].resolve('new');
    expect(summary(states).slice(2)).toEqual([
      'loading old',
      'error old',
      'loading old',
      'ready new',
    ]);
  });

  test('a loader that throws at once, even undefined, is a failure', async () => {
    const broken = resource(
      () => 1,
      () => {
        throw undefined;
      },
    );
    await expect(broken.settled()).rejects.toBeUndefined();
    expect(broken.get().status).toBe('error');
  });

  test('a source that throws is an error until it is put right', async () => {
    const session = createStore<any>({ id: 1 });
    const { load, calls } = manualLoader();
    const user = resource(() => session.get().id, load);
    record(user);
    session.set(null);
    expect(calls[0].signal.aborted).toBe(true);
    await expect(user.settled()).rejects.toThrow(TypeError);
    session.set({ id: 2 });
    await calls[1].resolve('Bo');
    expect(user.get().status).toBe('ready');
  });

  test('an ignored settled() is no unhandled rejection', async () => {
    const unhandled: unknown[] = [];
    const collect = (error) => unhandled.push(error);
    process.on('unhandledRejection', collect);
    const { user, calls } = setUp();
    user.settled();
    await calls[0].reject(new Error('Offline'));
    user.settled();
    await nextTask();
    process.off('unhandledRejection', collect);
    expect(unhandled).toEqual([]);
  });
});

describe('sources', () => {
  test('a fresh object with the same content loads nothing', () => {
    const form = createStore({ tags: ['a'], note: '' });
    const { load, sources } = manualLoader();
    record(resource(() => ({ filter: { tags: [...form.get().tags] } }), load));
    form.set({ tags: ['a'], note: 'typing' });
    form.set({ tags: ['b'], note: 'typing' });
    expect(sources().map(({ filter }) => filter.tags)).toEqual([['a'], ['b']]);
  });

  test.each([
    ['a view', (state) => state.filter],
    ['an object that holds a view', (state) => ({ ...state.filter })],
  ])('%s from mutable loads again for a write within it, and for no other', async (_, pick) => {
    const state = mutable(createStore({ filter: { tags: [{ name: 'a' }] }, note: '' }));
    const loaded: string[] = [];
    const load = ({ tags }) => loaded.push(tags[0].name);
    record(resource(() => pick(state), load));
    state.note = 'typing';
    state.filter.tags[0].name = 'b';
    expect(loaded).toEqual(['a', 'b']);
  });

  test('an edit in place loads again', async () => {
    const query = createStore({ filter: { text: 'a' } });
    const found = resource(query.get, ({ filter }) => filter.text);
    expect(await found.settled()).toBe('a');
    query.get().filter.text = 'b';
    query.set(query.get());
    expect(await found.settled()).toBe('b');
  });

  test('a batch loads once, and a failed transaction not at all', async () => {
    const { id, user, calls, sources } = setUp();
    const states = record(user);
    await calls[0].resolve('one');
    failing(() => (id.set(5), user.refresh(), user.get()));
    batch(() => (id.set(6), user.get(), id.set(1)));
    expect(states).toHaveLength(2);
    batch(() => (id.set(2), user.refresh(), id.set(3)));
    expect(sources()).toEqual([1, 3]);
  });

  test('a wait begun in a failed transaction loads the real source alone', async () => {
    const { id, user, calls, sources } = setUp();
    let value;
    failing(() => (id.set(5), (value = user.settled())));
    expect(sources()).toEqual([1]);
    await calls[0].resolve('one');
    expect(await value).toBe('one');
  });

  test('refresh with nobody waiting loads on the next demand', async () => {
    let count = 0;
    const visits = resource(
      () => true,
      () => ++count,
    );
    await visits.settled();
    visits.refresh();
    expect(count).toBe(1);
    expect(await visits.settled()).toBe(2);
  });
});

describe('settled', () => {
  test('follows a change of source, and resolves when the resource turns idle', async () => {
    const { id, user, calls } = setUp(1, { initial: 'nobody' });
    const first = user.settled();
    id.set(2);
    await calls[1].resolve('two');
    expect(await first).toBe('two');
    id.set(3);
    const second = user.settled();
    id.set(null);
    expect(await second).toBe('nobody');
  });

  test('counts as waiting, and leaves no subscriber', async () => {
    let subscribers = 0;
    const id = createStore(1, { start: () => (subscribers++, () => void subscribers--) });
    const { load, calls } = manualLoader();
    const user = resource(id.get, load);
    const value = user.settled();
    await nextTask();
    expect([calls[0].signal.aborted, subscribers]).toEqual([false, 1]);
    await calls[0].resolve('Ada');
    expect([await value, await user.settled(), subscribers]).toEqual(['Ada', 'Ada', 0]);
  });

  test('waits for a resource that the source reads, also one from another copy', async () => {
    const id = createStore(1);
    const user = loadCopy().resource(id.get, async (id) => ({ team: `team ${id}` }));
    const teamId = computed(() => user.get().value?.team);
    const team = resource(teamId.get, async (name) => name.toUpperCase());
    expect(await team.settled()).toBe('TEAM 1');
    id.set(2);
    expect(await team.settled()).toBe('TEAM 2');
  });

  test('resolves idle when the resource that the source reads fails', async () => {
    const { user, calls } = setUp();
    const value = resource(() => user.get().value, String).settled();
    await calls[0].reject(new Error('Offline'));
    expect(await value).toBeUndefined();
  });

  test('does not hang on a resource that the source stops reading', async () => {
    const { user } = setUp();
    const wanted = createStore(true);
    const value = resource(() => (wanted.get() ? user.get().value : null), String).settled();
    wanted.set(false);
    expect(await value).toBeUndefined();
  });
});

describe('scopes', () => {
  test('each has its own state, requests and initial value', async () => {
    const { id, user, calls } = setUp(1, { initial: [] });
    const [first, second] = [createScope([[id, 2]]), createScope([[id, 3]])];
    const values = [first.run(user.settled), second.run(user.settled)];
    expect(first.run(user.get).value).not.toBe(second.run(user.get).value);
    await calls[1].resolve('three');
    await calls[0].resolve('two');
    expect(await Promise.all(values)).toEqual(['two', 'three']);
    expect(first.run(user.get).value).toBe('two');
    expect(user.get()).toMatchObject({ status: 'loading', value: [] });
  });

  test('a seeded resource loads nothing', async () => {
    const { user, calls } = setUp();
    const scope = createScope([[user, { status: 'ready', value: 'Ada', error: undefined }]]);
    expect(await scope.run(user.settled)).toBe('Ada');
    expect(calls).toEqual([]);
  });
});
