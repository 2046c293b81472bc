import { expect, test } from 'vitest';
import { abort } from '../../../test/abort';
import { record } from '../../../test/record';
import { batch, createScope, createStore, readonly, reset, resource } from '../../index';

function setUp() {
  const calls = [];
  const id = createStore('me');
  const user = resource(
    id.get,
    (_, { signal }) => new Promise((resolve) => calls.push({ signal, resolve })),
    { initial: 'nobody' },
  );
  const answer = async (index, value) => {
    calls[index].resolve(value);
    await new Promise((resolve) => setTimeout(resolve));
  };
  return { id, user, calls, answer };
}

test("forgets the value, aborts the request, and ignores the last user's late answer", async () => {
  const { user, calls, answer } = setUp();
  const states = record(user);
  await answer(0, 'Ada');
  user.refresh();
  states.length = 0;
  reset(user);
  expect(calls[1].signal.aborted).toBe(true);
  await answer(1, 'Ada again');
  await answer(2, 'Grace');
  expect(states.map(({ status, value }) => `${status} ${value}`)).toEqual([
    'loading nobody',
    'ready Grace',
  ]);
});

test('aborts a request whose last subscriber has just left, and starts no other', async () => {
  const { user, calls, answer } = setUp();
  user.subscribe(() => {})();
  reset(user);
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([true]);
  await answer(0, 'Ada');
  expect(user.get().value).toBe('nobody');
});

test('in one batch with signing out, it sends no request', () => {
  const { id, user, calls } = setUp();
  record(user);
  batch(() => (reset(user), id.set(null)));
  expect([calls.length, user.get().status]).toEqual([1, 'idle']);
});

test('in a transaction that fails, it aborts nothing', async () => {
  const { user, calls, answer } = setUp();
  record(user);
  abort(() => reset(user));
  await answer(0, 'Ada');
  expect([calls.length, user.get().value]).toEqual([1, 'Ada']);
});

test('leaves other scopes alone', async () => {
  const { user, answer } = setUp();
  const scopes = [createScope(), createScope()];
  for (const [index, scope] of scopes.entries()) {
    scope.run(() => record(user));
    await answer(index, 'Ada');
  }
  scopes[0].run(() => reset(user));
  expect(scopes.map((scope) => scope.run(user.get).value)).toEqual(['nobody', 'Ada']);
});

test('is refused through readonly', () => {
  expect(() => reset(readonly(setUp().user))).toThrow('is read-only');
});
