import { isObject, isPlainObject, type Dictionary } from './plain';
import { hasPrivateFields } from './private-fields';

/** An `instance` is one that can be copied. All that cannot be looked into or copied is a `leaf`. */
export type Kind = 'object' | 'array' | 'map' | 'set' | 'date' | 'instance' | 'leaf';

export function kindOf(value: unknown): Kind {
  if (!isObject(value)) return 'leaf';
  if (Array.isArray(value)) return 'array';
  // A store inside a value is a reference to state, not state.
  if (typeof (value as Dictionary).subscribe === 'function') return 'leaf';
  if (isPlainObject(value)) return 'object';
  const tag = Object.prototype.toString.call(value);
  if (tag === '[object Map]') return 'map';
  if (tag === '[object Set]') return 'set';
  if (tag === '[object Date]') return 'date';
  return tag === '[object Object]' && !hasPrivateFields(value) ? 'instance' : 'leaf';
}

/** A plain object, or an instance that can be copied. */
export function hasFields(value: unknown): value is object {
  const kind = kindOf(value);
  return kind === 'object' || kind === 'instance';
}

/** A copy one level deep, with the prototype, getters and setters. A leaf comes back as it is. */
export function shallowCopy<T>(value: T, kind: Kind = kindOf(value)): T {
  if (kind === 'leaf') return value;
  if (kind === 'array') return (value as unknown[]).slice() as T;
  const prototype = Object.getPrototypeOf(value);
  if (kind === 'object' || kind === 'instance')
    return copyProperties(value as object, prototype) as T;
  const copy =
    kind === 'map'
      ? new Map(value as Map<unknown, unknown>)
      : kind === 'set'
        ? new Set(value as Set<unknown>)
        : new Date(+(value as Date));
  return Object.assign(Object.setPrototypeOf(copy, prototype), value);
}

function copyProperties(source: object, prototype: object | null): object {
  const copy = Object.create(prototype);
  for (const key of Reflect.ownKeys(source)) {
    const descriptor = Object.getOwnPropertyDescriptor(source, key)!;
    if ('value' in descriptor) {
      if (descriptor.enumerable && !(key in copy)) {
        copy[key] = descriptor.value;
        continue;
      }
      descriptor.writable = true;
    }
    // The copy of a frozen object is not frozen.
    descriptor.configurable = true;
    Object.defineProperty(copy, key, descriptor);
  }
  return copy;
}

/** The keys that hold data: a Map's, or an object's own enumerable ones, less its getters. */
export function dataKeysOf(container: object): unknown[] {
  if (kindOf(container) === 'map') return [...(container as Map<unknown, unknown>).keys()];
  return Object.keys(container).filter(
    (key) => 'value' in Object.getOwnPropertyDescriptor(container, key)!,
  );
}

export function hasChild(parent: unknown, key: unknown): boolean {
  if (!isObject(parent)) return false;
  return parent instanceof Map ? parent.has(key) : Object.hasOwn(parent, key as PropertyKey);
}

/** Keys are data: a class's getters are found, but nothing that every object inherits. */
export function childOf(parent: unknown, key: unknown): unknown {
  if (!isObject(parent)) return undefined;
  if (parent instanceof Map) return parent.get(key);
  const property = key as PropertyKey;
  return Object.hasOwn(parent, property) || !(property in Object.prototype || Array.isArray(parent))
    ? (parent as Dictionary)[property]
    : undefined;
}

/** Changes `parent`, so it is for a fresh copy. A class's setter runs; `__proto__` is a plain key. */
export function putChild(parent: object, key: unknown, value: unknown): void {
  const property = key as PropertyKey;
  if (parent instanceof Map) parent.set(key, value);
  else if (property in Object.prototype && !Object.hasOwn(parent, property)) {
    Object.defineProperty(parent, property, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  } else (parent as Dictionary)[property] = value;
}

/** Changes `parent`, so it is for a fresh copy. */
export function removeChild(parent: object, key: unknown): void {
  if (parent instanceof Map) parent.delete(key);
  else delete (parent as Dictionary)[key as PropertyKey];
}

/** The getter and setter behind a key, own or inherited from a class, if it is not plain data. */
export function accessorOf(parent: unknown, key: unknown): PropertyDescriptor | undefined {
  if (!isObject(parent) || Array.isArray(parent) || parent instanceof Map) return undefined;
  for (let owner = parent; owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key as PropertyKey);
    if (!descriptor) continue;
    return 'value' in descriptor || (key === '__proto__' && owner !== parent)
      ? undefined
      : descriptor;
  }
  return undefined;
}

/** Own getters alone, unlike `accessorOf`. */
export function isGetter(object: object, key: PropertyKey): boolean {
  return !!Object.getOwnPropertyDescriptor(object, key)?.get;
}
