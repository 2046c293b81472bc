import { expect, test, vi } from 'vitest';
import { abort } from '../../../test/abort';
import { autorun, computed, createStore, patch, reset, shared } from '../../index';

test('the first create runs once, and every caller gets its result', () => {
  const model = { count: createStore(0), increment() {} };
  const later = vi.fn();
  expect(shared('model', () => model)).toBe(model);
  expect(shared('model', later)).toBe(model);
  expect(later).not.toHaveBeenCalled();
});

test.each([undefined, null, 0])('the result may be %s', (value) => {
  shared(`falsy ${value}`, () => value);
  expect(shared(`falsy ${value}`, () => 'other')).toBe(value);
});

test.each(['__proto__', 'constructor', ''])('"%s" is a name like any other', (name) => {
  expect(shared(name, () => 'mine')).toBe('mine');
});

test('the result survives a hot reload', async () => {
  const store = shared('reloaded', () => createStore(1));
  vi.resetModules();
  const reloaded = await import('../../index');
  expect(reloaded.shared).not.toBe(shared);
  expect(reloaded.shared('reloaded', () => reloaded.createStore(0))).toBe(store);
});

test('create is untracked', () => {
  const count = createStore(0);
  const effect = vi.fn(() => void shared('untracked', count.get));
  autorun(effect);
  count.set(1);
  expect(effect).toHaveBeenCalledOnce();
});

test("create is no part of its caller's transaction", () => {
  const create = () => {
    const store = createStore('empty');
    store.set('set up');
    return store;
  };
  abort(() => shared('set-up', create).set('changed'));
  expect(shared('set-up', create).get()).toBe('set up');
});

test('a create that throws leaves the name free', () => {
  expect(() => shared('retry', () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(shared('retry', () => 1)).toBe(1);
});

test('create may ask for other names, but not for its own', () => {
  expect(shared('outer', () => shared('inner', () => 1) + 1)).toBe(2);
  expect(() => shared('self', () => shared('self', () => 1))).toThrow(/"self".*Break the cycle/);
});

test('a store without a name takes the shared one', () => {
  expect(() => reset(shared('total', () => computed(() => 0)))).toThrow('"total"');
  expect(() => reset(shared('sum', () => computed(() => 0, { name: 'own' })))).toThrow('"own"');
});

test('a store in place of create gets an error that shows the way', () => {
  expect(() => shared('cart', createStore([]))).toThrow(/Write shared\('cart', \(\) =>/);
});

test('stores inside an object are named after the shared name and their keys', () => {
  const cart = shared('test/cart@1', () => {
    const model = {
      lines: createStore(0),
      totals: { net: createStore(0) },
      named: createStore(0, { name: 'mine' }),
      get unread() {
        throw new Error('a getter ran');
      },
    };
    return Object.assign(model, { self: model });
  });
  expect(() => patch(cart.lines, {})).toThrow('store "test/cart@1.lines"');
  expect(() => patch(cart.totals.net, {})).toThrow('store "test/cart@1.totals.net"');
  expect(() => patch(cart.named, {})).toThrow('store "mine"');
});
