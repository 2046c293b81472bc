// Text that another library, or the app's own earlier code, left under the key.

import { childOf, hasChild, putChild, shallowCopy } from '../data/containers';
import { kindOf } from '../data/kind';
import { formatPath } from '../data/path';
import { isObject, isPlainObject, type Dictionary } from '../data/plain';
import { checkShape } from '../codec/limits';
import type { Stored } from './envelope';
import { isVersion } from './options';
import type { Settings } from './translate';

export interface Adopted extends Stored {
  /** Parsing may have dropped something: a repeated key, or digits of a long number. */
  inexact?: boolean;
  isAdopted?: boolean;
}

/** What a storage answers for a missing key, and what Jotai writes for a cleared one. */
export function isBlank(text: string, { defaults, schema }: Settings): boolean {
  const mayBeEmpty = /string|boolean/.test(typeof defaults) || (defaults == null && schema);
  return text === 'undefined' || (text === '' && !mayBeEmpty);
}

/** `json` is the parsed text, if it is JSON. `defaults` says what kind of value to expect. */
export function adopt(
  text: string,
  json: unknown,
  { defaults, version, schema }: Pick<Settings, 'defaults' | 'version' | 'schema'>,
): Adopted {
  checkShape(json);
  const zustand = isZustandState(json, defaults) && json;
  if (!zustand) {
    // Nano Stores writes a string as it is, so "42" stays a string. An object may be due a migration.
    const isJson = typeof json === 'string' || (version > 0 && isObject(json));
    if (typeof defaults === 'string' && !isJson) return { version: 0, data: text, removed: [] };
    // Its `persistentBoolean` writes these two.
    if (typeof defaults === 'boolean' && (text === 'yes' || text === '')) {
      return { version: 0, data: text === 'yes', removed: [] };
    }
    if (json === undefined) {
      if (defaults != null) throw new Error('its text is damaged (it is not JSON).');
      // A default of null or undefined says nothing of the type, but a schema does.
      if (schema) return { version: 0, data: text, removed: [] };
      throw new Error('its text is not JSON. If it is a bare string, allow that with a `schema`.');
    }
  }
  return {
    version: zustand ? zustandVersion(zustand.version) : 0,
    data: zustand ? zustand.state : json,
    removed: [],
    inexact: JSON.stringify(json) !== text,
  };
}

function isZustandState(json: unknown, defaults: unknown): json is Dictionary {
  const hasBothKeys = (value: unknown): boolean =>
    hasChild(value, 'state') && hasChild(value, 'version');
  if (!isPlainObject(json)) return false;
  // It leaves out a version that is `undefined`. A store with no keys of its own may be a dictionary.
  if (
    Object.keys(json).join() === 'state' &&
    isPlainObject(json.state) &&
    isPlainObject(defaults)
  ) {
    return !hasChild(defaults, 'state') && Object.keys(defaults).length > 0;
  }
  return (
    hasBothKeys(json) &&
    Object.keys(json).length === 2 &&
    (isVersion(json.version) || isPlainObject(json.state)) &&
    // A store may have these two keys of its own.
    (!hasBothKeys(defaults) || hasBothKeys(json.state))
  );
}

/** Zustand saves whatever it is given as a version: "2", 1.5 or "1.0.0" too. */
function zustandVersion(given: unknown): number {
  const version = typeof given === 'string' && /^\d+$/.test(given) ? +given : given;
  return isVersion(version) ? version : 0;
}

/** An ISO 8601 time with a zone. Without one, which moment it means would be a guess. */
function parseMoment(text: string): Date | undefined {
  const [, day, time, hours, minutes = '00'] =
    /^([+-]?\d{4,6}-\d\d-\d\d)[T ]([\d:.]+)(?:Z|([+-]\d\d)(?::?(\d\d))?)$/.exec(text) ?? [];
  // Some engines take 30 February for a day in March.
  if (!day || !new Date(`${day}T00:00Z`).toJSON()?.startsWith(day)) return undefined;
  const moment = new Date(`${day}T${time}${hours ? `${hours}:${minutes}` : 'Z'}`);
  return Number.isNaN(+moment) ? undefined : moment;
}

/**
 * Undoes what JSON did to the Dates, Maps and Sets that the defaults have. With `strict`, refuses
 * what cannot be this store's value: another type at the root, or data in place of a class.
 */
export function fitAdopted(
  data: unknown,
  defaults: unknown,
  strict: boolean,
  path: string[] = [],
): unknown {
  if (isPlainObject(data) && isPlainObject(defaults)) {
    const fitted = shallowCopy(data);
    for (const key of Object.keys(data)) {
      putChild(fitted, key, fitAdopted(data[key], childOf(defaults, key), strict, [...path, key]));
    }
    return fitted;
  }
  const kind = kindOf(defaults);
  const moment = kind === 'date' && typeof data === 'string' && parseMoment(data);
  if (moment) return moment;
  if (isPlainObject(data) && !Object.keys(data).length) {
    if (kind === 'map') return new Map();
    if (kind === 'set') return new Set();
  }
  const hasClass = isObject(defaults) && kind !== 'object' && kind !== 'array';
  const mustMatch = path.length ? hasClass && data !== null : defaults != null;
  if (strict && mustMatch && typeName(data) !== typeName(defaults)) {
    throw new Error(
      `it has type ${typeName(data)} at ${formatPath(path)}, where the store has type ${typeName(defaults)}. Convert it in a \`migrate\` step, or allow it with a \`schema\`.`,
    );
  }
  return data;
}

function typeName(value: unknown): string {
  if (!isObject(value)) return value === null ? 'null' : typeof value;
  return isPlainObject(value) ? 'object' : value.constructor.name;
}
