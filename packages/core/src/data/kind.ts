// What kind of thing a value is. Every feature asks here, so all of them agree.

import { hasPlainPrototype, isObject, isOpaque, type Dictionary } from './plain';
import { hasPrivateFields } from './private-fields';

/** An `instance` is one that can be copied. All that cannot be looked into or copied is a `leaf`. */
export type Kind = 'object' | 'array' | 'map' | 'set' | 'date' | 'instance' | 'leaf';

export function kindOf(value: unknown): Kind {
  if (!isObject(value) || isOpaque(value)) return 'leaf';
  try {
    if (Array.isArray(value)) return 'array';
    // A store inside a value is a reference to state, not state.
    if (isStore(value)) return 'leaf';
    if (hasPlainPrototype(value)) return 'object';
    const tag = tagOf(value);
    if (tag === 'Map') return 'map';
    if (tag === 'Set') return 'set';
    if (tag === 'Date') return 'date';
    return tag === 'Object' && !hasPrivateFields(value) ? 'instance' : 'leaf';
  } catch {
    // Another origin's window and a revoked proxy refuse to be looked at.
    return 'leaf';
  }
}

/** A plain object, or an instance that can be copied. */
export function hasFields(value: unknown): value is object {
  const kind = kindOf(value);
  return kind === 'object' || kind === 'instance';
}

/** An array that is not opaque. */
export function isArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && !isOpaque(value);
}

/** Ours, or one of Svelte, Nano Stores, RxJS, Redux and their like. `subscribe` alone is any method. */
function isStore(value: unknown): boolean {
  return (
    hasMethod(value, 'subscribe') &&
    ('crosstore' in value.subscribe ||
      ['set', 'pipe', 'peek', 'getState', 'setState', 'getSnapshot'].some((name) =>
        hasMethod(value, name),
      ))
  );
}

/** For what a callback returns: `await` would wait for it. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return hasMethod(value, 'then');
}

/** For state, where `then` alone is any method. Of any realm or library. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && hasMethod(value, 'catch');
}

export function hasMethod<Name extends string>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: never[]) => unknown> {
  return typeof (value as Dictionary | null | undefined)?.[name] === 'function';
}

// These three say how to read a container, of this realm or another. `kindOf` says whether to.

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || isForeign(value, 'Map');
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || isForeign(value, 'Set');
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || isForeign(value, 'Date');
}

/** From an iframe or a `vm` context. Local objects, nearly all, are spared the slow `tagOf`. */
export function isForeign(value: unknown, tag: string): boolean {
  return isObject(value) && !(value instanceof Object) && tagOf(value) === tag;
}

export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}
