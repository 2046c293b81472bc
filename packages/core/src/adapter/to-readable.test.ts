import { legacy_createStore as createReduxStore } from 'redux';
import { expect, test } from 'vitest';
import { createStore as createZustandStore } from 'zustand/vanilla';
import { fromExternal } from '../index';
import { toReadable } from './index';

test.each([
  ['Redux', createReduxStore(() => 1)],
  ['Zustand', createZustandStore(() => 1)],
])('a %s store is refused with the way out, which works', (_, store: any) => {
  expect(() => toReadable(store)).toThrow('needs fromExternal()');
  expect(toReadable(fromExternal(store)).get()).toBe(1);
});
