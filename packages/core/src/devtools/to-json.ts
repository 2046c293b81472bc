// The monitor shows what it is sent, so the codec's flat text will not do. This form keeps a value's
// shape, and marks what JSON lacks with `$type`. Exported files hold it: only ever extend it.

import { childOf, dataKeysOf } from '../data/containers';
import { kindOf } from '../data/kind';
import { MAX_DEPTH } from '../data/path';
import { isObject, type Dictionary } from '../data/plain';
import { classFinder } from '../codec/classes';
import type { ReferenceTable } from './reference-table';

export function toJson(root: unknown, references: ReferenceTable): unknown {
  const registrationOf = classFinder();
  const open = new Set<object>();
  const cyclic = new Set<object>();
  let depth = 0;

  const kept = (value: unknown): Dictionary => ({
    $type: 'kept',
    $class: classNameOf(value),
    $id: references.idOf(value),
    ...(value instanceof Error && { message: value.message }),
  });

  const visit = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') return kept(value);
    if (!isObject(value)) return primitiveToJson(value);
    if (open.has(value)) cyclic.add(value);
    if (cyclic.has(value) || depth >= MAX_DEPTH) return kept(value);
    open.add(value);
    depth++;
    const json = contentsOf(value);
    depth--;
    open.delete(value);
    // A tree cannot say where a cycle closes, so the object itself comes back.
    return cyclic.has(value) ? { ...kept(value), contents: json } : json;
  };

  const contentsOf = (value: object): unknown => {
    const registration = registrationOf(value);
    if (registration) {
      const data = visit(registration.encode(value));
      return { $type: 'registered', $class: registration.name, data };
    }
    switch (kindOf(value)) {
      case 'leaf':
        return kept(value);
      case 'array':
        return Array.from(value as unknown[], visit);
      case 'map':
        return { $type: 'Map', entries: Array.from(value as Map<unknown, unknown>, visit) };
      case 'set':
        return { $type: 'Set', values: Array.from(value as Set<unknown>, visit) };
      case 'date':
        return { $type: 'Date', value: (value as Date).toJSON() };
      default:
        return fieldsOf(value);
    }
  };

  const fieldsOf = (value: object): Dictionary => {
    const keys = dataKeysOf(value) as string[];
    const isOnlyData =
      Object.getPrototypeOf(value) === Object.prototype &&
      keys.length === Reflect.ownKeys(value).length;
    // The prototype and the getters come back from the original, and the fields from the JSON.
    const json: Dictionary = isOnlyData ? {} : { ...kept(value), $type: 'instance' };
    for (const key of keys) json[escapeKey(key)] = visit(childOf(value, key));
    return json;
  };

  return visit(root);
}

function primitiveToJson(value: unknown): unknown {
  if (value === undefined) return { $type: 'undefined' };
  if (typeof value === 'bigint') return { $type: 'BigInt', value: String(value) };
  if (Object.is(value, -0)) return { $type: 'Number', value: '-0' };
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  return { $type: 'Number', value: String(value) };
}

/** Also hides `$jsan` and `__proto__` from the extension's serialiser, which acts on both. */
export function escapeKey(key: string): string {
  return key.startsWith('$') || key === '__proto__' ? `$${key}` : key;
}

export function classNameOf(value: unknown): string {
  return Object.getPrototypeOf(value)?.constructor?.name ?? 'Object';
}
