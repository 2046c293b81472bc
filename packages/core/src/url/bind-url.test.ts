// @vitest-environment jsdom
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { gatedStorage, memoryStorage, stored } from '../../test/storages';
import {
  batch,
  computed,
  createStore,
  field,
  intercept,
  lens,
  transaction,
  validate,
} from '../index';
import { persist, persistJson } from '../persist/index';
import { bindUrl } from './index';

const takeErrors = watchErrors();
let controller: AbortController;
beforeEach(() => {
  controller = new AbortController();
  history.pushState(null, '', '/');
});
afterEach(() => controller.abort());

function bound(initial: any, param = 'p', options = {}) {
  const store = createStore(initial);
  bindUrl(store, param, { signal: controller.signal, ...options });
  return store;
}

const open = (url: string, state: unknown = null) => history.replaceState(state, '', url);
const go = (delta: number) =>
  new Promise((resolve) => {
    addEventListener('popstate', resolve, { once: true });
    history.go(delta);
  });

describe('reading', () => {
  test.each([
    ['all', '?p=a+b%26c', 'a b&c'],
    ['all', '?p=', ''],
    ['all', '?other=1', 'all'],
    [null, '?p=12', '12'],
    [1, '?p=-2.5', -2.5],
    [1, '?p=0', 0],
    [1, '?p=', 1],
    [1, '?p=2x', 1],
    [false, '?p=true', true],
    [true, '?p=false', false],
    [true, '?p=maybe', true],
    [false, '?p=maybe', false],
    [false, '?p=1', true],
    [false, '?p=TRUE', true],
    [false, '?p', true],
    [false, '?p=on', true],
    [true, '?p=0', false],
    [true, '?p=False', false],
    [true, '?p=no', false],
    [1, '?p=%20', 1],
    [1, '?p=1e999', 1],
    [1, '?p=+007+', 7],
    [1, '?p=1,5', 1],
    [1, '?p=2&p=3', 2],
    [1, '?&%70=2&', 2],
    ['all', '?p=caf%C3%A9%20100%', 'café 100%'],
    [[], '?p=a&other=1&p=b', ['a', 'b']],
    [[], '?p=a,b', ['a,b']],
    [[], '?p=', []],
    [['a'], '?p=', []],
    [['a'], '?other=1', ['a']],
    [[1], '?p=2&p=3', [2, 3]],
    [[1], '?p=2&p=x', [1]],
  ])('a store of %j takes %s as %j, and leaves the URL alone', (initial, search, value) => {
    open(search);
    expect([bound(initial, 'p', { history: 'push' }).get(), location.search]).toEqual([
      value,
      search,
    ]);
  });

  test.each([
    ['throws', JSON.parse],
    ['returns undefined', () => undefined],
    ['returns NaN', Number],
  ])('a parse that %s gives the initial value', (_, parse) => {
    const store = bound(1, 'p', { parse });
    store.set(2);
    open('?p=x');
    expect(store.get()).toBe(1);
  });

  test('so does an invalid Date, and other parameters still work', () => {
    open('?from=2025-99-99&p=2');
    const initial = new Date(0);
    const from = bound(initial, 'from', {
      parse: (text) => new Date(text),
      format: (date) => date.toISOString(),
    });
    const page = bound(1);
    expect([from.get(), page.get()]).toEqual([initial, 2]);

    from.set(new Date(NaN));
    page.set(3);
    expect(location.search).toBe('?from=2025-99-99&p=3');
    expect(takeErrors()).toContain('Invalid time value');
  });

  test('so does a value that validate refuses', () => {
    const page = createStore(1);
    validate(page, z.number().min(1));
    bindUrl(page, 'p', { signal: controller.signal });
    page.set(2);
    open('?p=-1');
    expect(page.get()).toBe(1);
  });

  test("a store that refuses everything does not break another app's pushState", () => {
    const [first, second] = [bound(0, 'a'), bound(0, 'b')];
    intercept(first, () => {
      throw new Error('locked');
    });
    history.pushState(null, '', '?a=1&b=2');
    expect([second.get(), takeErrors()]).toEqual([2, ['locked']]);
  });

  test('all parameters arrive in one batch', () => {
    const [a, b] = [bound(0, 'a'), bound(0, 'b')];
    const sums = record(computed(() => a.get() + b.get()));
    history.pushState(null, '', '?a=1&b=2');
    history.pushState(null, '', '/elsewhere');
    expect(sums).toEqual([0, 3, 0]);
  });
});

describe('writing', () => {
  test('keeps the other parameters as they are spelled, the hash and the state', () => {
    open('/list?x=a%20b,c&p=1&flag&p=2#top', { mine: 1 });
    const { length } = history;
    const store = bound('');
    store.set('<a&b=#>');
    expect(location.href).toContain('/list?x=a%20b,c&p=%3Ca%26b%3D%23%3E&flag#top');
    store.set('');
    expect(location.href).toContain('/list?x=a%20b,c&flag#top');
    expect([history.state, history.length]).toEqual([{ mine: 1 }, length]);
  });

  test('a value from before the binding goes to the URL, with no new entry', () => {
    const { length } = history;
    const store = createStore(1);
    store.set(2);
    bindUrl(store, 'p', { history: 'push', signal: controller.signal });
    expect([location.search, history.length]).toEqual(['?p=2', length]);
  });

  test('a batch is one entry, and Back and Forward make none', async () => {
    const [a, b] = [bound(0, 'a'), bound(0, 'b', { history: 'push' })];
    const length = history.length + 1;
    batch(() => [a.set(1), b.set(2)]);
    expect([location.search, history.length]).toEqual(['?a=1&b=2', length]);
    await go(-1);
    expect([a.get(), b.get(), location.search]).toEqual([0, 0, '']);
    await go(1);
    expect([a.get(), b.get(), history.length]).toEqual([1, 2, length]);
  });

  test('a failed transaction writes nothing', () => {
    const store = bound(0);
    expect(() => transaction(() => [store.set(1), JSON.parse('')])).toThrow();
    expect(location.search).toBe('');
  });

  test('an object keeps its identity, and is left out when it formats as the initial one', () => {
    const tags = bound([], 'p', { parse: (text) => text.split(','), format: String });
    const value = ['a', 'b'];
    tags.set(value);
    open(`${location.search}&other=1#hash`);
    expect([location.search, tags.get() === value]).toEqual(['?p=a%2Cb&other=1', true]);
    tags.set([]);
    expect(location.search).toBe('?other=1');
  });

  test('an array repeats its parameter, in its place', () => {
    open('?p=x&other=1&p=y');
    const tags = bound(['new']);
    tags.set(['a,b', 'c&d']);
    expect(location.search).toBe('?p=a%2Cb&p=c%26d&other=1');
    expect(bound([]).get()).toEqual(['a,b', 'c&d']);
    tags.set([]);
    expect(location.search).toBe('?p=&other=1');
    tags.set(['new']);
    expect(location.search).toBe('?other=1');
  });

  test.each([
    [
      'throws',
      () => {
        throw new DOMException('Too many calls', 'SecurityError');
      },
    ],
    ['ignores the call', () => {}],
  ])('the URL catches up after a browser that %s', (_, refuse) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const [a, b] = [bound(0, 'a', { history: 'push' }), bound(0, 'b')];
    const { length } = history;
    const refusing = vi.spyOn(history, 'pushState').mockImplementation(refuse);
    a.set(1);
    b.set(2);
    vi.advanceTimersByTime(1000);
    expect([location.search, vi.getTimerCount()]).toEqual(['', 1]);

    refusing.mockRestore();
    vi.runAllTimers();
    expect([location.search, history.length]).toEqual(['?a=1&b=2', length + 1]);
  });

  // Each time that Next.js follows a write, it drops a refresh or an action that is under way.
  test('Next.js follows a write from before its start at once, and only once', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    open('/', { __NA: true });
    bound(1).set(9);

    const followed: string[] = [];
    const { replaceState } = history;
    onTestFinished(() => void (history.replaceState = replaceState));
    history.replaceState = (state, title, url) => {
      if (!state.__NA) followed.push(new URL(url!).search);
      replaceState({ ...state, __NA: history.state.__NA || state.__NA }, title, url);
    };
    vi.advanceTimersByTime(0);
    expect(followed).toEqual(['?p=9']);
    vi.advanceTimersByTime(1000);
    expect(followed).toEqual(['?p=9']);
    expect(history.state.__NA).toBe(true);
  });

  test('fields of one store take a parameter each', () => {
    open('?q=tea&page=2');
    const view = createStore({ q: '', page: 1 });
    bindUrl(field(view, 'q'), 'q', { signal: controller.signal });
    bindUrl(field(view, 'page'), 'page', { signal: controller.signal });
    expect(view.get()).toEqual({ q: 'tea', page: 2 });
    view.set({ q: 'milk', page: 1 });
    expect(location.search).toBe('?q=milk');
  });
});

describe.each([
  ['persistJson', persistJson],
  ['persist', persist],
])('after %s', (_, keep: any) => {
  /** Each call is a new visit. */
  function visits() {
    const storage = memoryStorage();
    return (initial: any = 'light', options = {}) => {
      const store = createStore(initial);
      const kept = keep(store, { key: 'k', storage, signal: controller.signal, ...options });
      return Object.assign(store, { flush: () => kept.flush?.() });
    };
  }

  test.each(['/about', '?p=sepia'])('the saved value outlives a navigation to %s', async (url) => {
    const visit = visits();
    const first = visit();
    first.set('dark');
    await first.flush();

    const theme = visit();
    validate(theme, z.enum(['light', 'dark']));
    bindUrl(theme, 'p', { signal: controller.signal });
    history.pushState(null, '', url);
    await theme.flush();
    expect([theme.get(), visit().get()]).toEqual(['dark', 'dark']);
  });

  test("so does a first visit's choice, and a link still wins", async () => {
    const visit = visits();
    const theme = visit();
    bindUrl(theme, 'p', { signal: controller.signal });
    theme.set('dark');
    history.pushState(null, '', '/about');
    await theme.flush();
    expect([theme.get(), visit().get()]).toEqual(['dark', 'dark']);
    history.pushState(null, '', '?p=light');
    expect(theme.get()).toBe('light');
  });

  test("Back undoes a change that was pushed, to the user's earlier choice", async () => {
    const theme = visits()();
    bindUrl(theme, 'p', { history: 'push', signal: controller.signal });
    theme.set('dark');
    history.pushState(null, '', '/about');
    theme.set('blue');
    await go(-1);
    expect([theme.get(), location.pathname]).toEqual(['dark', '/about']);
  });

  test.each([
    ['?p=blue', 'blue', '?p=blue'],
    ['?p=light', 'light', '?p=light'],
    ['?p=sepia', 'dark', '?p=dark'],
    ['/', 'dark', '?p=dark'],
  ])('bound first, on %s, it gives %s and no history entry', (url, shown, search) => {
    const storage = memoryStorage({ k: '"dark"' });
    const { signal } = controller;
    open(url);
    const { length } = history;
    const theme = createStore('light');
    validate(theme, z.enum(['light', 'dark', 'blue']));
    bindUrl(theme, 'p', { history: 'push', signal });
    keep(theme, { key: 'k', storage, signal });
    expect([theme.get(), location.search, history.length]).toEqual([shown, search, length]);
  });

  test('a field that is bound first takes the link, and the other fields load', () => {
    const storage = memoryStorage({ k: '{"theme":"dark","size":2}' });
    const { signal } = controller;
    open('?theme=blue');
    const prefs = createStore({ theme: 'light', size: 1 });
    bindUrl(field(prefs, 'size'), 'size', { signal });
    bindUrl(field(prefs, 'theme'), 'theme', { signal });
    keep(prefs, { key: 'k', storage, signal });
    expect(prefs.get()).toEqual({ theme: 'blue', size: 2 });
    expect(location.search).toBe('?theme=blue&size=2');
    field(prefs, 'theme').set('red');
    expect(location.search).toBe('?theme=red&size=2');
  });

  test('a field or a lens of a saved store is kept too', () => {
    const prefs = visits()({ theme: 'light', size: 1 });
    const size = lens(prefs, {
      get: (all: any) => all.size,
      set: (size, all: any) => ({ ...all, size }),
    });
    bindUrl(field(prefs, 'theme'), 'theme', { signal: controller.signal });
    bindUrl(size, 'size', { signal: controller.signal });
    open('?theme=dark&size=2');
    open('/about');
    expect(prefs.get()).toEqual({ theme: 'dark', size: 2 });
  });
});

describe('with a storage that answers late', () => {
  function visit() {
    const storage = gatedStorage({ k: stored('dark') });
    const theme = createStore('light');
    persist(theme, { key: 'k', storage, signal: controller.signal });
    bindUrl(theme, 'p', { history: 'push', signal: controller.signal });
    return { theme, storage };
  }

  test('the load makes no history entry, and Back keeps the saved value', async () => {
    const { theme, storage } = visit();
    history.pushState(null, '', '/about');
    const { length } = history;
    await storage.open();
    expect([theme.get(), location.search, history.length]).toEqual(['dark', '?p=dark', length]);
    theme.set('blue');
    expect(history.length).toBe(length + 1);
    await go(-2);
    expect([theme.get(), location.pathname]).toEqual(['dark', '/']);
  });

  test.each(['blue', 'light'])('a link to %s wins', async (linked) => {
    open(`?p=${linked}`);
    const { theme, storage } = visit();
    await storage.open();
    expect([theme.get(), location.search]).toEqual([linked, `?p=${linked}`]);
  });
});

test('a field that persist does not pick follows the URL', () => {
  const view = createStore({ theme: 'light', page: 1 });
  const { signal } = controller;
  persist(view, { key: 'k', storage: memoryStorage(), pick: ['theme'], signal });
  bindUrl(field(view, 'theme'), 'theme', { signal });
  bindUrl(field(view, 'page'), 'page', { signal });
  open('?theme=dark&page=2');
  open('/about');
  expect(view.get()).toEqual({ theme: 'dark', page: 1 });
});

describe('navigate', () => {
  test('is asked once for a batch, and each request has what is still on its way', () => {
    open('/list?x=1#top');
    const navigate = vi.fn();
    const [a, b] = [bound(0, 'a', { navigate }), bound(0, 'b', { navigate, history: 'push' })];
    a.set(1);
    batch(() => [b.set(2), a.set(3)]);
    expect(navigate.mock.calls).toEqual([
      ['/list?x=1&a=1#top', { replace: true }],
      ['/list?x=1&a=3&b=2#top', { replace: false }],
    ]);
    // Routers write to the entry that they leave.
    open('?x=1');
    expect([a.get(), b.get()]).toEqual([3, 2]);

    open('?a=3&b=2');
    a.set(4);
    expect(navigate.mock.calls.slice(2)).toEqual([['/list?a=4&b=2', { replace: true }]]);
  });

  test('is told when a change on its way is taken back', () => {
    const navigate = vi.fn();
    const page = bound(1, 'p', { navigate, history: 'push' });
    page.set(2);
    page.set(1);
    expect(navigate).toHaveBeenLastCalledWith('/', { replace: true });
  });

  test('the store goes back if the router refuses, but not if it only drops an earlier request', async () => {
    const answers: (() => void)[] = [];
    const page = bound(1, 'p', { navigate: () => new Promise<void>((end) => answers.push(end)) });
    page.set(2);
    page.set(3);
    await answers[0]!();
    expect(page.get()).toBe(3);
    await answers[1]!();
    expect([page.get(), answers.length]).toEqual([1, 2]);
  });
});

test('the bindings of two bundles follow each other, and share an entry', () => {
  const other = loadCopy<any>({ index: ['createStore'], 'url/index': '*' });
  const [ours, same, another] = [bound(0), other.createStore(0), other.createStore(0)];
  other.bindUrl(same, 'p', { history: 'push', signal: controller.signal });
  other.bindUrl(another, 'q', { history: 'push', signal: controller.signal });
  const { length } = history;
  batch(() => [ours.set(1), another.set(2)]);
  expect([same.get(), location.search, history.length]).toEqual([1, '?p=1&q=2', length + 1]);
});

test.each(['its function', 'its signal'])('%s stops it in both directions', (how) => {
  const store = createStore(0);
  const stop = bindUrl(store, 'p', { signal: controller.signal });
  if (how === 'its signal') controller.abort();
  else stop();
  store.set(1);
  expect(location.search).toBe('');
  open('?p=2');
  expect(store.get()).toBe(1);
});

test('on a server it does nothing', () => {
  open('?p=2');
  vi.stubGlobal('document', undefined);
  const store = bound(0);
  vi.unstubAllGlobals();
  expect(store.get()).toBe(0);
  store.set(1);
  expect(location.search).toBe('?p=2');
});

test('refuses a read-only store, and an object without parse and format', () => {
  expect(() => bindUrl(computed(() => 1) as any, 'p')).toThrow('Give bindUrl() a writable store');
  expect(() => bound({})).toThrow('Give bindUrl() parse and format');
  expect(() => bound([{}])).toThrow('Give bindUrl() parse and format');
});
