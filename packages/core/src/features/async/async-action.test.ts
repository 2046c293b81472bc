import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { nextTask } from '../../../test/loader';
import { record } from '../../../test/record';
import { asyncAction, autorun, createScope, createStore, reset, transaction } from '../../index';

watchErrors();

function setUp() {
  const calls: { resolve(value?: unknown): void; reject(error: unknown): void }[] = [];
  const action = asyncAction(
    () => new Promise((resolve, reject) => calls.push({ resolve, reject })),
  );
  return { action, calls };
}

test('passes arguments and the result, and is no longer pending when the caller resumes', async () => {
  const add = asyncAction(async (a: number, b: number) => a + b);
  const pending = record(add.pending);
  expect(await add(1, 2)).toBe(3);
  expect(pending).toEqual([false, true, false]);
});

test('stays pending until the last of overlapping calls ends, and keeps any failure', async () => {
  const { action, calls } = setUp();
  const pending = record(action.pending);
  const [first, second, third] = [action(), action(), action()];
  calls[2].resolve();
  await third;
  calls[0].reject('first failed');
  await expect(first).rejects.toBe('first failed');
  expect(pending).toEqual([false, true]);
  calls[1].resolve();
  await second;
  expect(pending).toEqual([false, true, false]);
  expect(action.error.get()).toBe('first failed');
  action();
  expect(action.error.get()).toBeUndefined();
});

test('a throw before the first await rejects, and an ignored call is no unhandled rejection', async () => {
  const unhandled: unknown[] = [];
  const collect = (error) => unhandled.push(error);
  process.on('unhandledRejection', collect);
  const error = new Error('No');
  const action = asyncAction(() => {
    throw error;
  });
  await expect(action()).rejects.toBe(error);
  action();
  await nextTask();
  process.off('unhandledRejection', collect);
  expect([unhandled, action.pending.get(), action.error.get()]).toEqual([[], false, error]);
});

test('its writes are one batch up to the first await', async () => {
  const count = createStore(0);
  const values = record(count);
  await asyncAction(async () => {
    count.set(1);
    count.set(2);
    await 0;
    count.set(3);
    count.set(4);
  })();
  expect(values).toEqual([0, 2, 3, 4]);
});

test('an autorun that calls it does not depend on what it reads', async () => {
  const token = createStore('a');
  const seen: string[] = [];
  const action = asyncAction(async () => seen.push(token.get()));
  const stop = autorun(() => void action());
  token.set('b');
  await nextTask();
  stop();
  expect(seen).toEqual(['a']);
});

test('a call made in a failed transaction is pending until it ends', async () => {
  const { action, calls } = setUp();
  const pending = record(action.pending);
  expect(() =>
    transaction(() => {
      action();
      throw new Error('No');
    }),
  ).toThrow('No');
  expect(pending).toEqual([false, true]);
  calls[0].resolve();
  await nextTask();
  expect(pending).toEqual([false, true, false]);
});

test('each scope has its own pending and error', async () => {
  const { action, calls } = setUp();
  const [first, second] = [createScope(), createScope()];
  const states = () =>
    [first, second].map((scope) => scope.run(() => [action.pending.get(), action.error.get()]));
  first.run(action);
  second.run(action);
  expect(action.pending.get()).toBe(false);
  calls[0].reject('failed');
  await nextTask();
  expect(states()).toEqual([
    [false, 'failed'],
    [true, undefined],
  ]);
});

test('refuses a promise in place of a function', () => {
  expect(() => asyncAction(Promise.resolve() as any)).toThrow(/takes a function/);
});

test('reset dismisses the error', async () => {
  const save = asyncAction(() => Promise.reject(new Error('no')));
  await expect(save()).rejects.toThrow('no');
  expect(save.error.get()).toBeInstanceOf(Error);
  reset(save.error);
  expect(save.error.get()).toBe(undefined);
});
