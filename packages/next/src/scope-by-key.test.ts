import { createScope, createStore, resource, shared } from '@crosstore/core';
import { dehydrateStores, withScope } from '@crosstore/core/server';
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { scopeByKey } from './scope-by-key';

const units = new AsyncLocalStorage<object>();
scopeByKey(() => units.getStore());

const visitor = createStore('nobody');
const inUnit = (job) => units.run({}, job);
const as = (name, job) => inUnit(() => (visitor.set(name), job()));

test('each key has a scope, also after an await and in a resource', async () => {
  const greeting = resource(visitor.get, async () => (await delay(1), `Hello ${visitor.get()}`));
  const greetings = await Promise.all(['Ada', 'Bo'].map((name) => as(name, greeting.settled)));
  expect([...greetings, visitor.get()]).toEqual(['Hello Ada', 'Hello Bo', 'nobody']);
});

test('a unit within a unit starts from the initial values, however its caller got its scope', () => {
  const cached = () => inUnit(visitor.get);
  expect(as('Ada', () => [cached(), visitor.get()])).toEqual(['nobody', 'Ada']);
  expect(withScope(() => (visitor.set('Ada'), cached()))).toBe('nobody');
  expect(inUnit(() => createScope([[visitor, 'Ada']]).run(cached))).toBe('nobody');
});

test('withScope still works within a unit', async () => {
  const seen = await as('Ada', async () => [
    await withScope(async () => (visitor.set('Bo'), await delay(1), visitor.get())),
    visitor.get(),
  ]);
  expect(seen).toEqual(['Bo', 'Ada']);
});

test("shared's create joins no request, even if it is the request's first use of a store", () => {
  const create = () => {
    const store = createStore(0);
    store.set(1);
    return store;
  };
  expect(inUnit(() => shared('first use', create)).get()).toBe(1);
});

test('a write of the initial value is one of the changes', () => {
  expect(as('nobody', () => dehydrateStores({ visitor }, { changedOnly: true }))).toMatch('nobody');
});

test('a second call changes nothing', () => {
  scopeByKey(() => undefined);
  expect([as('Ada', visitor.get), visitor.get()]).toEqual(['Ada', 'nobody']);
});
