import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bundleCopy } from '../../test/copies';
import { opaque } from '../index';
import { registerClass } from './classes';
import { encode } from './codec';
import { flatText } from './flat-text';

class Money {
  constructor(readonly cents: number) {}
}
registerClass('Money', Money, {
  encode: ({ cents }) => cents,
  decode: (cents) => new Money(cents),
});

const text = fc.string({ unit: fc.oneof(fc.constantFrom('<', '\u2028', '"'), unitBelow(0x10000)) });
function unitBelow(limit: number) {
  return fc.oneof(fc.nat(127), fc.nat(limit - 1)).map((code) => String.fromCharCode(code));
}

test('is the text from encode', () => {
  const values = fc.anything({
    key: fc.oneof(text, fc.constantFrom('__proto__', '1', '0')),
    values: [
      text,
      fc.double(),
      fc.boolean(),
      fc.constantFrom(null, undefined, -0, 0, new Money(0), new URL('https://example.com/<')),
    ],
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
  });
  fc.assert(
    fc.property(values, (value) => {
      const cycle: unknown[] = [value, value];
      cycle.push(cycle);
      expect([flatText(value), flatText(cycle)]).toEqual([encode(value), encode(cycle)]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('tells apart the values whose text is its own', () => {
  const create = () => [
    /a/,
    /a/g,
    Object(1),
    Object(2),
    new Uint8Array([1, 2]),
    new Uint8Array([1, 2]).subarray(1),
    new Int8Array([1, 2]),
    new Uint8Array([1, 2]).buffer,
    new Uint8Array([1, 3]).buffer,
    new DataView(new ArrayBuffer(1)),
  ];
  const texts = create().map(flatText);
  expect([new Set(texts).size, texts]).toEqual([texts.length, create().map(flatText)]);
});

test.each([() => {}, Symbol(), Promise.resolve(), new (class Unknown {})(), opaque({})])(
  'throws for %o, as encode does',
  (value) => {
    expect(() => encode([value])).toThrow();
    expect(() => flatText([value])).toThrow();
  },
);

test("spares a page that hydrates devalue's encoder", () => {
  expect(bundleCopy({ 'ssr/server/index': ['dehydrateStores'] })).toContain('Cannot stringify');
  expect(bundleCopy({ 'ssr/hydrate/index': ['hydrateStores'] })).not.toContain('Cannot stringify');
});
