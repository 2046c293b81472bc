import { deepCopy, type DeepCopyOptions } from './deep-copy';
import { kindOf } from './kind';
import { MAX_DEPTH } from './path';
import { isObject, type Dictionary } from './plain';

/** As `deepCopy` with instances, but with a spread wherever that copies an object exactly. */
export function copyTree<T>(root: T, copies: DeepCopyOptions['copies'] = new Map()): T {
  const visit = (value: object, depth: number): object => {
    const known = copies.get(value);
    if (known) return known;
    const kind = depth < MAX_DEPTH && kindOf(value);
    if (kind === 'array') {
      const items = (value as unknown[]).slice();
      copies.set(value, items);
      items.forEach((item, index) => isObject(item) && (items[index] = visit(item, depth + 1)));
      return items;
    }
    if (kind !== 'object' || !isLiteral(value)) return deepCopy(value, { instances: true, copies });
    const copy: Dictionary = { ...value };
    copies.set(value, copy);
    for (const key in copy) {
      const child = copy[key];
      if (isObject(child)) copy[key] = visit(child, depth + 1);
    }
    return copy;
  };
  return isObject(root) ? (visit(root, 0) as T) : root;
}

/** Whether a spread copies it exactly. */
function isLiteral(object: object): boolean {
  const isData = (key: string): boolean => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
    return descriptor.enumerable! && 'value' in descriptor;
  };
  return (
    Object.getPrototypeOf(object) === Object.prototype &&
    Object.getOwnPropertyNames(object).every(isData) &&
    !Object.getOwnPropertySymbols(object).length
  );
}
