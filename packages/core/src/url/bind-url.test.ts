// @vitest-environment jsdom
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { record } from '../../test/record';
import { batch, computed, createStore, field, intercept, transaction, validate } from '../index';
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
});
