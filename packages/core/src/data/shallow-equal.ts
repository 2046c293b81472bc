import { isDate, isMap, isSet } from './kind';
import { isObject, isPlainObject, isOpaque } from './plain';

/** A Map, or a Set, which has no `get`. */
type Keyed = Partial<Map<unknown, unknown>>;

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
  if ((isMap(a) && isMap(b)) || (isSet(a) && isSet(b))) {
    return (
      a.size === b.size &&
      [...a.keys()].every(
        (key) => b.has(key) && Object.is((a as Keyed).get?.(key), (b as Keyed).get?.(key)),
      )
    );
  }
  return isDate(a) && isDate(b) && Object.is(+a, +b);
}
