import { describe, expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { record } from '../../../test/record';
import { createStore, opaque, shallowEqual } from '../../index';

class Emitter {
  handlers = [];
}

const objects = {
  'a plain object': () => ({ handlers: [] }),
  'an object with no prototype': () => Object.assign(Object.create(null), { handlers: [] }),
  'an instance': () => new Emitter(),
  'a Map': () => new Map(),
};
const unchangeable = {
  'a frozen object': () => Object.freeze({ handlers: [] }),
  'an array': () => [[]],
};

function expectLeftAlone(core, live) {
  const store = core.createStore({ live });
  expect(core.mutable(store).live).toBe(live);
  expect(core.createScope().run(store.get).live).toBe(live);
  const whole = core.createStore(live);
  const values = record(whole);
  whole.set(live);
  expect(values.map((value) => value === live)).toEqual([true, true]);
}

describe('is honoured', () => {
  const other = loadCopy();
  test.each(Object.entries({ ...objects, ...unchangeable }))(
    'by another bundle, on %s',
    (_, make) => expectLeftAlone(other, opaque(make())),
  );
});

test('the object keeps its keys, its class and its behaviour', () => {
  const emitter = new Emitter();
  expect(opaque(opaque(emitter))).toBe(emitter);
  expect(Object.getPrototypeOf(emitter)).toBe(Emitter.prototype);
  expect(JSON.stringify(opaque({ a: 1 }))).toBe('{"a":1}');
  expect(opaque(new Map([[1, 2]])).get(1)).toBe(2);
});

test('two of them are never equal', () => {
  const make = () => opaque(Object.freeze({ id: 1 }));
  const store = createStore(make(), { equals: shallowEqual });
  const values = record(store);
  store.set(make());
  expect(values).toHaveLength(2);
});

test('refuses a primitive', () => {
  expect(() => opaque(null)).toThrow('opaque() takes an object, not null');
});
