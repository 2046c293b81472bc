// The one text form of a value, for hydration, storage and sync. An error's message is a clause
// that says what is wrong and what to do; the caller puts the store's name before it.

import { DevalueError, stringify, unflatten } from 'devalue';
import { isPlainObject } from '../data/plain';
import { registeredClasses } from './classes';
import { checkLength, checkShape, tooDeep } from './limits';

const CLASS_TAG = 'class:';
/** devalue refuses an own `__proto__` key, which here is data like any other. */
const ENTRIES_TAG = 'Entries';

type Converters = Record<string, (value: unknown) => unknown>;

/** JSON text that is safe inside a `<script>` element. */
export function encode(value: unknown): string {
  checkShape(value);
  const reducers: Converters = {
    [ENTRIES_TAG]: (thing) =>
      isPlainObject(thing) && Object.hasOwn(thing, '__proto__') && Object.entries(thing),
  };
  const classes = registeredClasses();
  for (const { name } of classes) {
    reducers[CLASS_TAG + name] = (thing) => {
      if (typeof thing !== 'object') return false;
      // A subclass that has a registration of its own must not be taken for its parent.
      const match =
        classes.find(({ type }) => thing?.constructor === type) ??
        classes.find(({ type }) => thing instanceof type);
      // Wrapped, since devalue takes a falsy result for "not mine".
      return match?.name === name && [match.encode(thing)];
    };
  }

  let text: string;
  try {
    text = stringify(value, reducers);
  } catch (error) {
    throw explainEncodeFailure(error);
  }
  checkLength(text);
  return text;
}

function explainEncodeFailure(error: unknown): unknown {
  if (isStackOverflow(error)) return tooDeep();
  if (!(error instanceof DevalueError)) return error;
  const type = (error.value as object | undefined)?.constructor?.name ?? typeof error.value;
  return new Error(
    `the ${type} at ${error.path.replace(/^\./, '') || 'the root'} cannot be turned into text. Leave it out, or add its class with registerClass().`,
    { cause: error },
  );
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
