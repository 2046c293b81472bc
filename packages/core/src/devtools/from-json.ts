// The reverse of `toJson`. An error's message is a clause, as the codec's are.

import { childOf, dataKeysOf, putChild, removeChild, shallowCopy } from '../data/containers';
import { isObject, type Dictionary } from '../data/plain';
import { registeredClasses } from '../codec/classes';
import type { ReferenceTable } from './reference-table';
import { classNameOf } from './to-json';

const TAG_KEYS = ['$type', '$class', '$id'];

/** `current` is what the store has in this place now. It stands in for an object that only another page had. */
export function fromJson(json: unknown, current: unknown, references: ReferenceTable): unknown {
  if (!isObject(json)) return json;
  const visit = (child: unknown, key?: unknown): unknown =>
    fromJson(child, childOf(current, key), references);
  if (Array.isArray(json)) return json.map(visit);

  const tagged = json as Dictionary;
  const withFields = (target: object): object => {
    for (const key of dataKeysOf(target)) removeChild(target, key);
    for (const escaped of Object.keys(tagged)) {
      const key = escaped.replace(/^\$(?=\$|__proto__$)/, '');
      if (!TAG_KEYS.includes(escaped)) putChild(target, key, visit(tagged[escaped], key));
    }
    return target;
  };

  switch (tagged.$type) {
    case undefined:
      return withFields({});
    case 'undefined':
      return undefined;
    case 'Number':
      return Number(tagged.value);
    case 'BigInt':
      return BigInt(tagged.value as string);
    case 'Date':
      return new Date((tagged.value as string | null) ?? NaN);
    case 'Set':
      return new Set(listOf(tagged.values).map(visit));
    case 'Map':
      return new Map(
        listOf(tagged.entries).map((entry) => {
          const key = visit(listOf(entry)[0]);
          return [key, visit(listOf(entry)[1], key)];
        }),
      );
    case 'registered':
      return instanceOf(tagged.$class, visit(tagged.data));
    case 'instance':
      return withFields(shallowCopy(findReferenced(tagged, current, references) as object));
    case 'kept':
      return findReferenced(tagged, current, references);
    default:
      throw new Error(`it holds a value of the unknown type "${String(tagged.$type)}".`);
  }
}

function listOf(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  throw new Error('it holds a damaged Map or Set. Export the history again.');
}

function instanceOf(name: unknown, data: unknown): unknown {
  const registration = registeredClasses().find((known) => known.name === name);
  if (registration) return registration.decode(data);
  throw new Error(
    `it holds an instance of "${String(name)}". Add that class with registerClass() first.`,
  );
}

function findReferenced(tagged: Dictionary, current: unknown, references: ReferenceTable): unknown {
  const original = references.find(tagged.$id);
  if (original) return original;
  // A method or a prototype is the same from page to page. An object's hidden contents are not.
  const isCode = tagged.$type === 'instance' || typeof current === 'function';
  if (isCode && current != null && classNameOf(current) === tagged.$class) return current;
  if (tagged.$type === 'instance' && tagged.$class === 'Object') return {};
  throw new Error(
    `it holds a ${String(tagged.$class)} that only the page that recorded it had. Keep plain data in the store, or add the class with registerClass().`,
  );
}
