// @vitest-environment jsdom
import { afterEach, expect, test } from 'vitest';
import { z } from 'zod';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { readRendered } from '../../adapter/index';
import { computed, contract, createScope, createStore, provide } from '../../index';
import { dehydrateStores, withScope } from '../server/browser';
import { resetShared } from '../../testing/index';
import { hydrateStores } from './index';

const errors = watchErrors();
afterEach(resetShared);

const userOf = (fallback = 'nobody') => contract('user@1', { fallback });
const user = userOf();
const own = (name: string) => provide(user, { owner: 'account', store: createStore(name) });
const summary = computed(() => `${user.get()} ${user.provided.get()}`);

function renderOnServer(name: string | undefined): string {
  const withdraw = name === undefined ? undefined : own(name);
  const text = createScope().run(() => dehydrateStores({ user }));
  withdraw?.();
  return text;
}

/** The changes of a request that writes `name` to the owner's store, if there is one. */
function requestThatLoads(name: string | undefined): string {
  const store = createStore('signed out');
  const withdraw = provide(user, { owner: 'account', store });
  const text = withScope(() => {
    if (name) store.set(name);
    return dehydrateStores({ user }, { changedOnly: true });
  });
  withdraw();
  return text;
}

test("hydrating replaces every caller's fallback, and leaves the owner's store alone", () => {
  const text = renderOnServer('Ada');
  const seen = record(userOf('guest'));
  hydrateStores({ user }, text);
  expect(summary.get()).toBe('Ada false');
  own('Grace')();
  expect(seen).toEqual(['guest', 'Ada', 'Grace', 'guest']);
  resetShared();
  expect([summary.get(), readRendered(summary.get)]).toEqual(['nobody false', 'nobody false']);
});

test.each([
  ['Ada', 'Ada true'],
  [undefined, 'nobody false'],
])('what was rendered with the owner %s stays, whenever the owner loads here', (name, rendered) => {
  const text = renderOnServer(name);
  const withdraw = own('early');
  hydrateStores({ user }, text);
  expect([readRendered(summary.get), summary.get()]).toEqual([rendered, 'early true']);
  withdraw();
  expect(readRendered(summary.get)).toBe(rendered);
});

test('status is rendered as on the server, although the page has begun to load the owner', () => {
  const loading = contract('user@1', { fallback: 'nobody', load: () => new Promise(() => {}) });
  hydrateStores({ user }, renderOnServer(undefined));
  expect([record(loading.status), readRendered(loading.status.get)]).toEqual([
    ['loading'],
    'waiting',
  ]);
});

test("a contract that was not sent follows its owner's rendered store", () => {
  const name = createStore('initial');
  const text = createScope([[name, 'Ada']]).run(() => dehydrateStores({ name }));
  provide(user, { owner: 'account', store: name });
  hydrateStores({ name }, text);
  name.set('Grace');
  expect(readRendered(user.get)).toBe('Ada');
});

test('each scope has its own hydrated value', () => {
  const scopes = ['Ada', 'Grace'].map((name) => {
    const [text, scope] = [renderOnServer(name), createScope()];
    scope.run(() => hydrateStores({ user }, text));
    return scope;
  });
  expect([...scopes.map(({ run }) => run(user.get)), user.get()]).toEqual([
    'Ada',
    'Grace',
    'nobody',
  ]);
});

test('changedOnly sends it, and an app that hydrates late rolls nothing back', () => {
  const [first, second] = ['Ada', 'Grace'].map(requestThatLoads);
  hydrateStores({ user }, first!);
  expect(user.get()).toBe('Ada');
  hydrateStores({ user }, second!, { replace: true });
  hydrateStores({ user: userOf() }, first!);
  expect(user.get()).toBe('Grace');
});

test("a request that leaves the owner's store alone supplies a first value, and replaces none", () => {
  const names = [undefined, 'Ada', undefined, 'signed out'];
  const texts = names.map(requestThatLoads);
  const seen = names.map((name, index) => {
    hydrateStores({ user }, texts[index]!, { replace: true });
    expect(readRendered(user.get)).toBe(name ?? 'signed out');
    return user.get();
  });
  expect(seen).toEqual(['signed out', 'Ada', 'Ada', 'signed out']);
});

test('a hydration that fails changes no contract', () => {
  const text = renderOnServer('Ada').replace('"stores":{', '"stores":{"other":7,');
  expect(() => hydrateStores({ user, other: createStore(0) }, text)).toThrow('damaged');
  expect([user.get(), readRendered(user.get)]).toEqual(['nobody', 'nobody']);
});

test("a caller's schema checks the server's value too", () => {
  hydrateStores({ user }, renderOnServer('Ada'));
  expect(contract('user@1', { fallback: 0, schema: z.number() }).get()).toBe(0);
  expect(errors()).toEqual([expect.stringContaining('from "the server" does not match')]);
});
