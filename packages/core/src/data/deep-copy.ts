import { childOf, dataKeysOf, putChild, shallowCopy } from './containers';
import { isSet, kindOf } from './kind';
import { isObject, type Dictionary } from './plain';

interface DeepCopyOptions {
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
  // Copies that still hold the original's children. Each list is a stack, so any depth will do.
  const literals: Dictionary[] = [];
  const others: object[] = [];
  const copyOf = (value: unknown): unknown => {
    if (!isObject(value)) return value;
    const original = (unwrap ? unwrap(value) : value) as object;
    const kind = kindOf(original);
    if (kind === 'leaf' || (kind === 'instance' && !instances)) return original;
    let copy = copies.get(original);
    if (copy) return copy;
    if (kind === 'object' && isLiteral(original))
      literals.push((copy = Object.assign({}, original) as Dictionary));
    else others.push((copy = shallowCopy(original, kind)));
    copies.set(original, copy);
    return copy;
  };

  const result = copyOf(root) as T;
  while (literals.length || others.length) {
    const literal = literals.pop();
    if (!literal) replaceChildren(others.pop()!, copyOf);
    else for (const key in literal) if (isObject(literal[key])) literal[key] = copyOf(literal[key]);
  }
  return result;
}

function replaceChildren(parent: object, replace: (child: unknown) => unknown): void {
  if (Array.isArray(parent)) {
    parent.forEach((item, index) => (parent[index] = replace(item)));
  } else if (isSet(parent)) {
    const members = [...parent];
    parent.clear();
    for (const member of members) parent.add(replace(member));
  } else {
    for (const key of dataKeysOf(parent)) putChild(parent, key, replace(childOf(parent, key)));
  }
}

/** Whether `Object.assign` copies it exactly, which is much quicker than going by descriptors. */
function isLiteral(object: object): boolean {
  // Unlike `getOwnPropertyDescriptor`, this makes no object for each key.
  const getterOf = (Object.prototype as Dictionary).__lookupGetter__ as (key: string) => unknown;
  let count = 0;
  for (const key in object) {
    if (key in Object.prototype || getterOf.call(object, key)) return false;
    count++;
  }
  return (
    Object.getPrototypeOf(object) === Object.prototype &&
    Object.getOwnPropertyNames(object).length === count &&
    !Object.getOwnPropertySymbols(object).length
  );
}
