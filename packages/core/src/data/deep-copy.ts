import { childOf, dataKeysOf, putChild, shallowCopy } from './containers';
import { isSet, kindOf } from './kind';

export interface DeepCopyOptions {
  /** Copy class instances too, where they can be copied. */
  instances?: boolean;
  /** Maps each original to its copy. An entry that is there already is used as it is. */
  copies?: Pick<Map<object, object>, 'get'> & { set(original: object, copy: object): unknown };
  /** Gives what is to be copied in place of a value. */
  unwrap?: (value: unknown) => unknown;
}

/**
 * Copies plain objects, arrays, Maps, Sets and Dates, to any depth, keeping cycles and repeated
 * references. Other objects, the keys of a Map and what is under a symbol key are shared.
 */
export function deepCopy<T>(
  root: T,
  { instances, copies = new Map(), unwrap }: DeepCopyOptions = {},
): T {
  const unfilled: object[] = [];
  const copyOf = (value: unknown): unknown => {
    if (unwrap) value = unwrap(value);
    const kind = kindOf(value);
    if (kind === 'leaf' || (kind === 'instance' && !instances)) return value;
    let copy = copies.get(value as object);
    if (!copy) {
      copies.set(value as object, (copy = shallowCopy(value as object, kind)));
      unfilled.push(copy);
    }
    return copy;
  };

  const result = copyOf(root) as T;
  for (let copy; (copy = unfilled.pop());) {
    if (Array.isArray(copy)) {
      copy.forEach((item, index, items) => (items[index] = copyOf(item)));
    } else if (isSet(copy)) {
      const members = [...copy];
      copy.clear();
      for (const member of members) copy.add(copyOf(member));
    } else {
      for (const key of dataKeysOf(copy)) putChild(copy, key, copyOf(childOf(copy, key)));
    }
  }
  return result;
}
