import { QueryClient, QueryObserver } from '@tanstack/query-core';
import { atom } from 'nanostores';
import { legacy_createStore as createReduxStore } from 'redux';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { derived, writable } from 'svelte/store';
import { createStore as createZustandStore } from 'zustand/vanilla';
import { describe, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { abort } from '../../../test/abort';
import { autorun, batch, computed, createStore, fromExternal, untrack } from '../../index';

const takeErrors = watchErrors();

// Each gives a source that holds `{ count }`, and a function that writes the whole state.
const libraries = {
  Svelte: (state) => withWriter(writable(state), 'set'),
  'Nano Stores': (state) => withWriter(atom(state), 'set'),
  RxJS: (state) => withWriter(new BehaviorSubject(state), 'next'),
  Zustand: (state) =>
    withWriter(
      createZustandStore(() => state),
      'setState',
    ),
  Redux(initial) {
    const source = createReduxStore((state = initial, action) => action.state ?? state);
    return { source, write: (state) => source.dispatch({ type: 'write', state }) };
  },
};

function withWriter(source, method) {
  return { source, write: (state) => source[method](state) };
}

function setUp(library) {
  const { source, write } = libraries[library]({ count: 0 });
  const state = fromExternal(source);
  const count = computed(() => state.get().count);
  return { source, state, count, write, setCount: (count) => write({ count }) };
}

function countSubscriptions(source) {
  const subscribe = source.subscribe.bind(source);
  let open = 0;
  source.subscribe = (listener) => {
    open++;
    const teardown = subscribe(listener);
    return () => {
      open--;
      if (teardown.unsubscribe) teardown.unsubscribe();
      else teardown();
    };
  };
  return () => open;
}

describe.each(Object.keys(libraries))('over %s', (library) => {
  test('is subscribed once, and only while it has subscribers', () => {
    const { source, state, count, setCount } = setUp(library);
    const open = countSubscriptions(source);
    count.get();
    expect(open()).toBe(0);
    const values = [];
    const leaves = [count.subscribe((value) => values.push(value)), state.subscribe(() => {})];
    setCount(1);
    expect([open(), values]).toEqual([1, [0, 1]]);
    for (const leave of leaves) leave();
    expect(open()).toBe(0);
    setCount(2);
    expect([count.get(), record(count)]).toEqual([2, [2]]);
  });

  test('is current without subscribers, also through a chain, which stays cached', () => {
    const { state, count, setCount } = setUp(library);
    const box = computed(() => [count.get()]);
    for (const value of [1, 2, 3]) {
      setCount(value);
      expect(box.get()).toEqual([value]);
      expect(box.get()).toBe(box.get());
      expect(state.get()).toBe(state.get());
    }
  });

  test('is current for an untracked read in an autorun', () => {
    const { count, setCount } = setUp(library);
    const seen = [];
    autorun(() => {
      for (const value of [1, 2]) {
        setCount(value);
        seen.push(untrack(count.get));
      }
    });
    expect(seen).toEqual([1, 2]);
  });

  test.each([true, false])('is current inside a batch (subscribed: %s)', (subscribed) => {
    const { count, setCount } = setUp(library);
    const own = createStore(0);
    const sum = computed(() => count.get() + own.get());
    const values = subscribed && record(sum);
    batch(() => {
      own.set(10);
      for (const value of [1, 2]) {
        setCount(value);
        expect(sum.get()).toBe(10 + value);
      }
    });
    expect(values).toEqual(subscribed && [0, 12]);
  });

  test.each([true, false])(
    'follows its source past a failed transaction (subscribed: %s)',
    (subscribed) => {
      const { count, setCount } = setUp(library);
      const own = createStore(0);
      const both = computed(() => [own.get(), count.get()]);
      const values = subscribed ? record(both) : [both.get()];
      abort(() => [own.set(1), both.get()]);
      abort(() => {
        own.set(1);
        setCount(1);
        expect(both.get()).toEqual([1, 1]);
      });
      expect(both.get()).toEqual([0, 1]);
      expect(values.slice(1)).toEqual(subscribed ? [[0, 1]] : []);
    },
  );

  test("keeps a subscriber's error from the source's writer", () => {
    const { count, setCount } = setUp(library);
    count.subscribe((value) => {
      if (value === 1) throw new Error('broken');
    });
    const values = record(count);
    setCount(1);
    setCount(2);
    expect([values, takeErrors()]).toEqual([[0, 1, 2], ['broken']]);
  });

  test('stops a subscriber that writes the source for ever', () => {
    const { count, setCount } = setUp(library);
    const leave = count.subscribe((value) => setCount(value + 1));
    expect(takeErrors()).toEqual([expect.stringMatching(/endless loop/)]);
    const values = record(count);
    leave();
    setCount(-1);
    expect(values.at(-1)).toBe(-1);
  });
});

describe.each(['Svelte', 'RxJS'])('an edit in place in %s', (library) => {
  test('reaches subscribers', () => {
    const { source, write } = libraries[library]({ address: { city: 'London' } });
    const form = fromExternal(source);
    const address = computed(() => form.get().address);
    const forms = record(form);
    const cities = record(computed(() => address.get().city));
    for (const city of ['Paris', 'Rome']) {
      forms[0].address.city = city;
      write(forms[0]);
    }
    expect([new Set(forms).size, cities]).toEqual([3, ['London', 'Paris', 'Rome']]);
  });

  test('made while nobody was subscribed reaches the next subscriber', () => {
    const { state, count, write } = setUp(library);
    count.get();
    const value = Object.assign(state.get(), { count: 1 });
    write(value);
    expect(record(count)).toEqual([1]);
    expect(state.get()).toBe(value);
  });
});

// Svelte and Nano Stores queue such a write themselves, so there the loop is out of our sight.
test.each(['Redux', 'Zustand', 'RxJS'])(
  'a loop that a write to %s sets off is stopped',
  (library) => {
    const { count, setCount } = setUp(library);
    count.subscribe((value) => value && setCount(value + 1));
    setCount(1);
    expect(takeErrors()).toEqual([expect.stringMatching(/endless loop/)]);
    setCount(0);
    expect(count.get()).toBe(0);
  },
);

test('a Redux action that changes nothing notifies nobody', () => {
  const { source, state } = setUp('Redux');
  const values = record(state);
  source.dispatch({ type: 'unknown' });
  expect(values).toHaveLength(1);
});

test.each(['Redux', 'Zustand', 'RxJS'])('get does not subscribe to %s', (library) => {
  const { source, count } = setUp(library);
  const subscribe = vi.spyOn(source, 'subscribe');
  expect(count.get()).toBe(0);
  expect(subscribe).not.toHaveBeenCalled();
});

test('an observable reads as initial until it emits, and then keeps its last value', () => {
  const subject = new Subject();
  const latest = fromExternal(subject, 'none');
  expect([latest.get(), fromExternal(subject).get()]).toEqual(['none', undefined]);
  const leave = latest.subscribe(() => {});
  subject.next('first');
  leave();
  subject.next('unheard');
  expect([latest.get(), subject.observed]).toEqual(['first', false]);
});

test('an observable that ends at once reads as its last value', () => {
  const last = fromExternal(of(1, 2, 3));
  expect([last.get(), record(last)]).toEqual([3, [3]]);
});

test("an observable's error is reported, and its last value stays", () => {
  const subject = new Subject();
  const latest = fromExternal(subject, 0);
  record(latest);
  subject.next(1);
  subject.error(new Error('offline'));
  expect([latest.get(), takeErrors()]).toEqual([1, ['offline']]);
});

test("a round trip through Svelte's derived stays current", () => {
  const count = createStore(1);
  const double = fromExternal(derived(count, (value) => value * 2));
  count.set(2);
  expect(double.get()).toBe(4);
  const values = record(double);
  count.set(3);
  expect(values).toEqual([4, 6]);
});

test.each([undefined, null, 1, {}])('%s is refused with the way out', (source) => {
  expect(() => fromExternal(source)).toThrow(/needs a source with a subscribe method. Pass/);
});

test('a QueryObserver gives its cached result at once, and follows the cache', () => {
  const client = new QueryClient();
  client.setQueryData(['user'], 'Ada');
  const query = fromExternal(new QueryObserver(client, { queryKey: ['user'], enabled: false }));
  expect(query.get().data).toBe('Ada');
  const names = record(computed(() => query.get().data));
  client.setQueryData(['user'], 'Grace');
  expect(names).toEqual(['Ada', 'Grace']);
  client.clear();
});

test.each(['getSnapshot', 'get'])('a source that tells only of changes is read by %s', (getter) => {
  let value = 1;
  const changes = new Subject();
  const store = fromExternal({ [getter]: () => value, subscribe: (run) => changes.subscribe(run) });
  expect(store.get()).toBe(1);
  value = 2;
  const values = record(store);
  changes.next((value = 3));
  expect(values).toEqual([2, 3]);
});
