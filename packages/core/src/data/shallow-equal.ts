import { isDate, isMap, isSet } from './kind';
import { isObject, isPlainObject, isOpaque } from './plain';

/**
 * Compares plain objects, arrays, Maps, Sets and Dates by their content, one level deep, and
 * everything else by identity.
 *
 * @example
 * const size = computed(() => ({ w: width.get(), h: height.get() }), { equals: shallowEqual });
 */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || isOpaque(a) || isOpaque(b)) return false;
  if (isPlainObject(a) && isPlainObject(b)) {
    const keys = Reflect.ownKeys(a);
    return (
      keys.length === Reflect.ownKeys(b).length &&
      keys.every((key) => Object.hasOwn(b, key) && Object.is(a[key], b[key]))
    );
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    // Unlike `every`, `findIndex` visits holes.
    return a.length === b.length && a.findIndex((item, index) => !Object.is(item, b[index])) < 0;
  }
  if (isMap(a) && isMap(b)) {
    return (
      a.size === b.size && [...a].every(([key, item]) => b.has(key) && Object.is(item, b.get(key)))
    );
  }
  if (isSet(a) && isSet(b)) {
    return a.size === b.size && [...a].every((item) => b.has(item));
  }
  return isDate(a) && isDate(b) && Object.is(+a, +b);
}
