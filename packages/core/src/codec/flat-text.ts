// For comparing values. A page that hydrates only decodes, and `encode` would cost it 2 kB more.

import { isMap, isSet, tagOf } from '../data/kind';
import { isObject, isPlainObject, isOpaque } from '../data/plain';
import { classFinder } from './classes';

/** devalue refers to these as -1, -2 and so on. Its -2 is a hole in an array. */
const CONSTANTS = [undefined, undefined, NaN, Infinity, -Infinity, -0];

/**
 * A text that differs for different values. Throws for a value that has none.
 *
 * Payloads in cached pages hold hashes of it, so it must not change. It is `encode`'s text, except for
 * RegExps, binary data, boxed primitives and arrays with holes. It cannot be decoded for those.
 */
export function flatText(root: unknown): string {
  const classOf = classFinder();
  const indexes = new Map<unknown, number>();
  const parts: unknown[] = [];

  const indexOf = (value: unknown): number => {
    const constant = CONSTANTS.findIndex((each) => Object.is(each, value));
    if (constant >= 0) return -1 - constant;
    if (!indexes.has(value)) {
      const index = indexes.size;
      indexes.set(value, index);
      parts[index] = partOf(value);
    }
    return indexes.get(value)!;
  };

  const partOf = (value: unknown): unknown => {
    if (typeof value === 'bigint') return ['BigInt', `${value}`];
    if (typeof value === 'function' || typeof value === 'symbol') throw new TypeError();
    if (!isObject(value)) return value;

    const match = classOf(value);
    if (match) return [`class:${match.name}`, indexOf([match.encode(value)])];
    if (isOpaque(value)) throw new TypeError();
    if (Array.isArray(value)) return Array.from(value, indexOf);
    if (isSet(value)) return ['Set', ...[...value].map(indexOf)];
    if (isMap(value)) return ['Map', ...[...value].flat().map(indexOf)];

    const tag = tagOf(value);
    if (tag === 'Date') return [tag, (value as Date).toJSON() ?? ''];
    if (tag === 'Object' && isPlainObject(value)) {
      if (Object.hasOwn(value, '__proto__')) return ['Entries', indexOf(Object.entries(value))];
      const entries = Object.entries(value).map(([key, child]) => [key, indexOf(child)]);
      return Object.getPrototypeOf(value)
        ? Object.fromEntries(entries)
        : ['null', ...entries.flat()];
    }
    const { buffer = value, byteOffset, byteLength } = value as Partial<DataView>;
    const text = `${byteLength ? new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength) : value}`;
    if (tag === 'Object' || text.startsWith('[object ')) throw new TypeError();
    return [tag, text];
  };

  const index = indexOf(root);
  return JSON.stringify(index < 0 ? index : parts).replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}`,
  );
}
