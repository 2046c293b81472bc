import { isObject, isOpaque } from '../data/plain';
import { MAX_NESTING, tooDeep } from './limits';

/** Whether JSON gives the value back exactly. It would make two objects of one that appears twice. */
export function isJson(value: unknown, seen = new Set<object>(), depth: number = 1): boolean {
  if (!isObject(value)) return isJsonLeaf(value);
  if (depth > MAX_NESTING || seen.has(value) || isOpaque(value)) return false;
  seen.add(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) {
    for (const item of value as unknown[]) if (!isJson(item, seen, depth + 1)) return false;
    return true;
  }
  if (prototype !== Object.prototype || Object.getOwnPropertySymbols(value).length) return false;
  for (const key in value) {
    const child: unknown = value[key as never];
    if (!isJsonLeaf(child) && !isJson(child, seen, depth + 1)) return false;
  }
  return true;
}

function isJsonLeaf(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}

/** As `checkShape`, for what `JSON.parse` gave, which has neither cycles nor holes. */
export function checkNesting(json: unknown, depth: number = 1): void {
  if (!isObject(json)) return;
  if (depth > MAX_NESTING) throw tooDeep();
  if (Array.isArray(json)) for (const item of json) checkNesting(item, depth + 1);
  else for (const key in json) checkNesting(json[key as never], depth + 1);
}
