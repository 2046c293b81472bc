import { isMap, kindOf, type Kind } from './kind';
import { isObject, type Dictionary } from './plain';

/** A copy one level deep, with the prototype, getters and setters. A leaf comes back as it is. */
export function shallowCopy<T>(value: T, kind: Kind = kindOf(value)): T {
  if (kind === 'leaf') return value;
  if (kind === 'array') return (value as unknown[]).slice() as T;
  if (kind === 'object' || kind === 'instance') return copyProperties(value as T & object);
  const copy =
    kind === 'map'
      ? new Map(value as Map<unknown, unknown>)
      : kind === 'set'
        ? new Set(value as Set<unknown>)
        : new Date(+(value as Date));
  return Object.assign(Object.setPrototypeOf(copy, Object.getPrototypeOf(value)), value);
}

/** As `shallowCopy`, for a plain object or an instance. */
export function copyProperties<T extends object>(source: T): T {
  const copy = Object.create(Object.getPrototypeOf(source));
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

/** The keys that hold data: a Map's, or an object's own enumerable ones, without its getters. */
export function dataKeysOf(container: object): unknown[] {
  if (isMap(container)) return [...container.keys()];
  return Object.keys(container).filter(
    (key) => 'value' in Object.getOwnPropertyDescriptor(container, key)!,
  );
}

export function hasChild(parent: unknown, key: unknown): boolean {
  if (!isObject(parent)) return false;
  return isMap(parent) ? parent.has(key) : Object.hasOwn(parent, key as PropertyKey);
}

/** Finds a class's getters, but nothing that every object inherits, such as `constructor`. */
export function childOf(parent: unknown, key: unknown): unknown {
  if (!isObject(parent)) return undefined;
  return isMap(parent) ? parent.get(key) : propertyOf(parent, key as PropertyKey);
}

/** As `childOf`, for an object or an array. */
export function propertyOf(parent: object, key: PropertyKey): unknown {
  return Object.hasOwn(parent, key) || !(key in Object.prototype || Array.isArray(parent))
    ? (parent as Dictionary)[key]
    : undefined;
}

/** Mutates `parent`, so pass a fresh copy. A class's setter runs; `__proto__` is a plain key. */
export function putChild(parent: object, key: unknown, value: unknown): void {
  if (isMap(parent)) parent.set(key, value);
  else if (isInherited(parent, key as PropertyKey)) putProperty(parent, key as PropertyKey, value);
  else (parent as Dictionary)[key as PropertyKey] = value;
}

/** As `putChild`, for an object or an array. False if the key has only a getter. */
export function putProperty(parent: object, key: PropertyKey, value: unknown): boolean {
  // With an empty target, the key is defined on `parent`, and no inherited setter runs.
  return Reflect.set(isInherited(parent, key) ? Object.create(null) : parent, key, value, parent);
}

function isInherited(parent: object, key: PropertyKey): boolean {
  return key in Object.prototype && !Object.hasOwn(parent, key);
}

/** Mutates `parent`, so pass a fresh copy. */
export function removeChild(parent: object, key: unknown): void {
  if (isMap(parent)) parent.delete(key);
  else delete (parent as Dictionary)[key as PropertyKey];
}

/** The getter and setter behind a key, own or inherited from a class, if it is not plain data. */
export function accessorOf(parent: unknown, key: unknown): PropertyDescriptor | undefined {
  if (!isObject(parent) || Array.isArray(parent) || isMap(parent)) return undefined;
  for (let owner = parent; owner; owner = Object.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key as PropertyKey);
    if (!descriptor) continue;
    return 'value' in descriptor || (key === '__proto__' && owner !== parent)
      ? undefined
      : descriptor;
  }
  return undefined;
}

/** Finds only own getters, unlike `accessorOf`. */
export function isGetter(object: object, key: PropertyKey): boolean {
  return !!Object.getOwnPropertyDescriptor(object, key)?.get;
}
