// The one text form of a value, for hydration, storage and sync. An error's message is a clause
// that says what is wrong and what to do; the caller puts the store's name before it.

import { DevalueError, stringify, unflatten } from 'devalue';
import { isPromise, isThenable } from '../data/kind';
import { isObject, isPlainObject, isOpaque } from '../data/plain';
import { classFinder, registeredClasses } from './classes';
import { checkLength, checkReadable, checkShape, tooDeep } from './limits';

const CLASS_TAG = 'class:';
/** devalue refuses an own `__proto__` key, which here is data like any other. */
const ENTRIES_TAG = 'Entries';

/** Takes an opaque object's place, so that devalue refuses it and says where it is. */
const OPAQUE = /* @__PURE__ */ Symbol();

type Converters = Record<string, (value: unknown) => unknown>;

/** JSON text that is safe inside a `<script>` element. */
export function encode(value: unknown): string {
  checkShape(value);
  /** What stands in the text for each value that is rebuilt from data. */
  const standIns = new Map<unknown, object>();
  const replace = (thing: unknown, standIn: object): object => {
    standIns.set(thing, standIn);
    return standIn;
  };
  const reducers: Converters = {
    [ENTRIES_TAG]: (thing) =>
      isPlainObject(thing) &&
      Object.hasOwn(thing, '__proto__') &&
      replace(thing, Object.entries(thing)),
  };
  const classOf = classFinder();
  for (const { name } of registeredClasses()) {
    reducers[CLASS_TAG + name] = (thing) => {
      const match = classOf(thing);
      // Wrapped, since devalue takes a falsy result for "not mine".
      return match?.name === name && replace(thing, [match.encode(thing)]);
    };
  }
  reducers.Opaque = (thing) => isOpaque(thing) && OPAQUE;

  let text: string;
  try {
    text = stringify(value, reducers);
    checkReadable(value, standIns);
  } catch (error) {
    throw explainEncodeFailure(error);
  }
  checkLength(text);
  return text;
}

function explainEncodeFailure(error: unknown): unknown {
  if (isStackOverflow(error)) return tooDeep();
  if (!(error instanceof DevalueError)) return error;
  const place = error.path && ` at ${error.path.replace(/^\./, '')}`;
  const [what, wayOut] = describeRefused(error.value);
  return new Error(`the ${what}${place} cannot be turned into text. ${wayOut}`, {
    cause: error,
  });
}

function describeRefused(value: unknown): [what: string, wayOut: string] {
  if (value === OPAQUE) return ['opaque object', 'Leave it out.'];
  if (!isObject(value)) return [typeof value, 'Leave it out.'];
  if (isPromise(value)) return ['promise', 'Store its result.'];
  if (isThenable(value)) return ['object with a method', 'Leave the method out.'];
  if (isPlainObject(value)) return ['object with symbol keys', 'Use strings as keys.'];
  return [
    value.constructor?.name || 'instance',
    'Leave it out, or add its class with registerClass().',
  ];
}

export function decode(text: string): unknown {
  checkLength(text);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw explainDecodeFailure(error);
  }
  return revive(json);
}

/** As `decode`, for encoded text that was parsed as part of a larger JSON document. */
export function revive(json: unknown): unknown {
  const revivers: Converters = {
    [ENTRIES_TAG]: (entries) => Object.fromEntries(entries as [string, unknown][]),
  };
  for (const registration of registeredClasses()) {
    revivers[CLASS_TAG + registration.name] ??= (wrapped) =>
      registration.decode((wrapped as [unknown])[0]);
  }

  let value: unknown;
  try {
    value = unflatten(json as unknown[], revivers);
  } catch (error) {
    throw explainDecodeFailure(error);
  }
  checkShape(value);
  return value;
}

function explainDecodeFailure(error: unknown): Error {
  if (isStackOverflow(error)) return tooDeep();
  const detail = error instanceof Error ? error.message : String(error);
  const unknownClass = /^Unknown type class:(.*)/.exec(detail)?.[1];
  return new Error(
    unknownClass
      ? `it holds an instance of "${unknownClass}". Add that class with registerClass() first.`
      : `its text is damaged (${detail}).`,
    { cause: error },
  );
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}
