import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadCopy } from '../../test/copies';
import { decode, encode } from './codec';
import { registerClass } from './index';
import { MAX_CHAIN, MAX_NESTING, MAX_TEXT_LENGTH } from './limits';

const roundTrip = (value): any => decode(encode(value));

describe('types', () => {
  test.each([
    ['undefined', undefined],
    ['null', null],
    ['numbers that JSON lacks', [NaN, Infinity, -Infinity, -0]],
    ['a BigInt', -(2n ** 70n)],
    ['a Date', new Date('2024-02-29T12:00:00.001Z')],
    ['an invalid Date', new Date(NaN)],
    ['a Map with object keys', new Map<unknown, unknown>([[{ id: 1 }, new Set([1n])]])],
    ['a RegExp', /a\/"b/giu],
    ['a URL', new URL('https://shop.example/?a=1#b')],
    ['bytes', new Uint8Array([0, 255, 7])],
    ['an array with holes', Object.assign([], { 3: 'x' })],
    ['a key whose value is undefined', { a: undefined }],
    ['an object with no prototype', Object.assign(Object.create(null), { a: 1 })],
    ['awkward text', '\0\u2028"\\ 🛒 \ud800'],
    ['data that looks like a tag', [['Date', '2024'], ['class:Money', 1], ['Entries']]],
  ])('%s', (_, value) => {
    expect(roundTrip(value)).toStrictEqual(value);
  });

  test('any mix of them', () => {
    const values = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withUnicodeString: true,
    });
    fc.assert(
      fc.property(values, (value) => void expect(roundTrip(value)).toEqual(value)),
      { seed: 1, numRuns: 300 },
    );
  });

  test('repeated references and cycles keep their shape', () => {
    const item = { id: 1 };
    const value: any = { items: [item], selected: item };
    value.self = value;
    const copy = roundTrip(value);
    expect(copy.selected).toBe(copy.items[0]);
    expect(copy.self).toBe(copy);
  });

  test('the text is well-formed JSON that cannot end a script element', () => {
    const text = encode({ '</script>': ['<!--', /<\/script>/, '\ud800'] });
    expect(() => JSON.parse(text)).not.toThrow();
    expect(text).not.toContain('<');
    expect(Buffer.from(text).toString()).toBe(text);
  });

  test.each([
    [{ a: [() => {}] }, 'the function at a[0] cannot be turned into text. Leave it out.'],
    [Symbol(), 'the symbol cannot'],
    [{ a: { [Symbol()]: 1 } }, 'the object with symbol keys at a'],
    [{ a: Promise.resolve() }, 'the promise at a'],
    [{ a: new WeakMap() }, /the WeakMap at a .* registerClass/],
  ])('what has no text form is refused by path: %#', (value, message) => {
    expect(() => encode(value)).toThrow(message);
  });

  test('the value of a Temporal polyfill is written only if it can be read', () => {
    class PlainDate {
      static from = (text) => new PlainDate(text);
      [Symbol.toStringTag] = 'Temporal.PlainDate';
      constructor(readonly text: string) {}
      toString() {
        return this.text;
      }
    }
    const due = new PlainDate('2024-02-29');
    onTestFinished(() => void vi.unstubAllGlobals());
    vi.stubGlobal('Temporal', { PlainDate });
    expect(roundTrip({ due }).due.text).toBe(due.text);
    Reflect.deleteProperty(globalThis, 'Temporal');
    expect(() => encode({ due })).toThrow('globalThis.Temporal');
  });

  test.each(['', '{oops', '{}', '[]', '7', '[[5]]', '[["Nonsense"]]', '[["BigInt","x"]]'])(
    'the text %j is damaged',
    (text) => expect(() => decode(text)).toThrow('its text is damaged'),
  );
});

describe('prototype keys', () => {
  test.each(['__proto__', 'constructor', 'prototype', 'toString', 'hasOwnProperty', 'then'])(
    '%s is data',
    (key) => {
      const copy = roundTrip({ inner: { [key]: { admin: true } } }).inner;
      expect(Object.entries(copy)).toEqual([[key, { admin: true }]]);
      expect(Object.getPrototypeOf(copy)).toBe(Object.prototype);
      expect(copy.admin).toBeUndefined();
    },
  );

  test.each([
    '[{"__proto__":1},{"admin":2},true]',
    '[["null","__proto__",1],{"admin":2},true]',
    '[["constructor",1],{"admin":2},true]',
  ])('%s is refused', (text) => {
    expect(() => decode(text)).toThrow('its text is damaged');
    expect(({} as any).admin).toBeUndefined();
  });
});

describe('registerClass', () => {
  class Money {
    #cents;
    constructor(cents) {
      this.#cents = cents;
    }
    get cents() {
      return this.#cents;
    }
  }
  class Tip extends Money {}
  class Box {
    constructor(public content?) {}
  }
  registerClass('Tip', Tip, { encode: (tip) => tip.cents, decode: (cents) => new Tip(cents) });
  registerClass('Money', Money, { encode: (sum) => sum.cents, decode: (n) => new Money(n) });
  registerClass('Box', Box, { encode: (box) => box.content, decode: (data) => new Box(data) });

  test.each([5, 0, null, undefined, 5n])('an instance whose data is %s comes back', (cents) => {
    const copy = roundTrip(new Map([['price', new Money(cents)]])).get('price');
    expect([copy.constructor, copy.cents]).toEqual([Money, cents]);
  });

  test('its data may hold other instances, and one instance stays one', () => {
    const price = new Money(5);
    const [box, same] = roundTrip([new Box(new Set([price])), price]);
    expect([box.constructor, box.content.has(same), same.cents]).toEqual([Box, true, 5]);
  });

  test('a subclass takes the nearest registration', () => {
    class LargeTip extends Tip {}
    const copies = roundTrip([new Money(1), new Tip(1), new LargeTip(1)]);
    expect(copies.map((copy) => copy.constructor)).toEqual([Money, Tip, Tip]);
  });

  test('a subclass of Map can be registered', () => {
    class Tally extends Map {}
    registerClass('Tally', Tally, { encode: (map) => [...map], decode: (all) => new Tally(all) });
    const value = [new Tally([['a', 1]]), new Map([['a', 1]])];
    expect(roundTrip(value)).toStrictEqual(value);
  });

  test('after a hot reload, old instances are written and the new class is read', () => {
    const [Old, New] = [class {}, class {}];
    registerClass('Reloaded', Old, { encode: () => 1, decode: () => new Old() });
    registerClass('Reloaded', New, { encode: () => 1, decode: () => new New() });
    expect(roundTrip(new Old())).toBeInstanceOf(New);
  });

  test('another copy of the library knows the class', () => {
    const other = loadCopy<any>({ 'codec/codec': ['encode', 'decode'] });
    expect(other.decode(other.encode(new Money(5))).cents).toBe(5);
  });

  test('an instance whose data leads back to it is refused, as it could not be read', () => {
    const parent = new Box();
    parent.content = { child: new Box({ parent }) };
    expect(() => encode(parent)).toThrow('the data of Box leads back to itself');
    const odd: any = { ['__proto__']: 1 };
    odd.self = odd;
    expect(() => encode(odd)).toThrow('leads back to itself');
  });

  test('an instance may refer to the plain object that holds it', () => {
    const owner: any = {};
    owner.box = new Box(owner);
    const copy = roundTrip(owner);
    expect(copy.box.content).toBe(copy);
  });

  test('text with a class that is not registered names it', () => {
    const text = encode(new Money(1)).replace('Money', 'Coupon');
    expect(() => decode(text)).toThrow(/"Coupon".*registerClass/);
  });

  test('a bad registration is refused', () => {
    const codec = { encode: () => 1, decode: () => new Box() };
    expect(() => registerClass('a"b', Box, codec)).toThrow('cannot name a class');
    expect(() => registerClass('Box', Box, {} as any)).toThrow('is incomplete');
  });
});

describe('limits', () => {
  const wrappers = {
    object: (inner) => ({ inner }),
    array: (inner) => [inner],
    Map: (inner) => new Map([[1, inner]]),
    Set: (inner) => new Set([inner]),
  };
  const nested = (levels, wrap) => Array.from({ length: levels }).reduce(wrap, 0);

  test.each(Object.entries(wrappers))('nesting by %s', (_, wrap) => {
    const text = encode(nested(MAX_NESTING, wrap));
    expect(encode(decode(text))).toBe(text);
    expect(() => encode(nested(MAX_NESTING + 1, wrap))).toThrow('more than 500 levels');
    expect(() => encode(nested(100_000, wrap))).toThrow('more than 500 levels');
  });

  test.each([MAX_NESTING + 1, 100_000])('text that is nested %i levels deep', (levels) => {
    const text = JSON.stringify([...Array.from({ length: levels }, (_, at) => [at + 1]), 0]);
    expect(() => decode(text)).toThrow('more than 500 levels');
  });

  test('a flat list whose items form too long a chain is not written', () => {
    const linked = (length) => {
      const nodes: any[] = Array.from({ length }, () => ({}));
      nodes.forEach((node, index) => (node.next = nodes[index + 1]));
      return nodes;
    };
    expect(roundTrip(linked(MAX_CHAIN - 1)).length).toBe(MAX_CHAIN - 1);
    expect(() => encode(linked(MAX_CHAIN))).toThrow('Link them by id');
  });

  test('a few characters cannot declare a vast array', () => {
    expect(() => decode('[[-7,4000000000]]')).toThrow('items in all');
    expect(() => encode(new Array(4e9))).toThrow('items in all');
  });

  test('references that would unfold to 2^100 values stay small', () => {
    const text = encode(nested(100, (inner) => [inner, inner]));
    expect(encode(decode(text))).toBe(text);
  });

  test('text that is too long is not parsed', () => {
    expect(() => decode(' '.repeat(MAX_TEXT_LENGTH + 1))).toThrow('the limit is 67108864');
  });
});
