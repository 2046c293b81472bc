import { runtime } from '../runtime/graph/runtime';

export type Dictionary = Record<PropertyKey, unknown>;

/** Whether `opaque` has marked it, in any copy of the library. */
export function isOpaque(value: unknown): boolean | undefined {
  return runtime.opaque?.has(value as object);
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** An object literal or a prototype-less object, from this realm or another, that is not opaque. */
export function isPlainObject(value: unknown): value is Dictionary {
  return hasPlainPrototype(value) && !isOpaque(value);
}

export function hasPlainPrototype(value: unknown): value is Dictionary {
  return isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

/** Copies a plain object or an array, one level deep. Anything else comes back as it is. */
export function copyIfPlain<T>(value: T): T {
  if (runtime.opaque?.has(value as object)) return value;
  if (Array.isArray(value)) return value.slice() as T;
  // Descriptors, because a spread would turn each getter into the value that it has now.
  return hasPlainPrototype(value)
    ? Object.create(Object.getPrototypeOf(value), Object.getOwnPropertyDescriptors(value))
    : value;
}

/** `Object.is`. V8 inlines it only where it can tell that both are numbers, which `+` shows it. */
export function same(a: unknown, b: unknown): boolean {
  return typeof a === 'number' && typeof b === 'number' ? Object.is(+a, +b) : Object.is(a, b);
}
