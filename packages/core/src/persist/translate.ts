// From stored text to the saved part of a store's value, and back.

import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { messageOf } from '../data/message-of';
import { checkLength } from '../codec/limits';
import type { PersistStorage } from './storage';
import { adopt, fitAdopted, type Adopted } from './adopt';
import { withDefaults, withoutDefaults } from './defaults';
import { isEnvelope, open, refuseNewerHeader, refuseNewerVersion, seal } from './envelope';
import type { PersistOptions } from './options';
import { replacePart, type Picking } from './pick';
import { applySchema } from './schema';
import { wait, type Steps } from './steps';
import type { Stamps } from './stored-entries';

type Given = 'key' | 'migrate' | 'schema' | 'debounce' | 'onError';

/** The options of `persist`, with their defaults. */
export interface Settings extends Picking, Pick<PersistOptions<unknown>, Given> {
  storage: PersistStorage;
  version: number;
  /** A private copy of the store's initial value. */
  defaults: unknown;
}

/** `data` is what the text held, migrated and picked, and `version` the one that it had. */
export interface Loaded extends Adopted {
  /** What the store should get: `data` with defaults filled in, checked and picked. */
  part: unknown;
  /** The value that `part` was picked from. */
  whole: unknown;
  /** `part` is not what the text has: defaults, the schema or `pick` have changed it. */
  isReshaped: boolean;
  /** Describes the parts that were left out because they do not fit the schema. */
  dropped?: string | undefined;
}

export function toText(
  value: unknown,
  settings: Settings,
  removed: string[][],
  stamps: Stamps,
): string {
  const { pick, defaults, version } = settings;
  return seal({ version, stamps, ...withoutDefaults(pick(value), pick(defaults), removed, value) });
}

export function fromText(text: string, settings: Settings): Adopted {
  refuseNewerHeader(text, settings.version);
  checkLength(text);
  const json = parseJson(text);
  if (isEnvelope(text, json)) return open(json, settings.version);
  const adopted = adopt(text, json, settings);
  refuseNewerVersion(adopted.version, settings.version);
  return { ...adopted, isAdopted: true };
}

/** `text` is the base that `stored` came from. A value that `isTrusted` skips the schema. */
export function* fromStored(
  stored: Adopted,
  text: string | null,
  settings: Settings,
  isTrusted: boolean,
): Steps<Loaded> {
  const { version, defaults, pick, keys } = settings;
  const schema = isTrusted ? undefined : settings.schema;
  // Jotai's `null` and Nano Stores' string "null" are one text. The schema says which is possible.
  if (text === 'null' && schema && !(yield* wait(schema['~standard'].validate(null))).issues) {
    stored.data = null;
  }

  // The result becomes the store's value, and may be edited in place.
  const ownDefaults = deepCopy(defaults);
  const defaultPart = pick(ownDefaults);
  let data = yield* migrate(stored, settings);
  if (stored.isAdopted) data = fitAdopted(data, defaultPart, !schema);
  const filled = replacePart(
    ownDefaults,
    defaultPart,
    withDefaults(data, defaultPart, stored.removed),
  );
  const { value, dropped } = schema
    ? yield* applySchema(schema, filled, defaults)
    : { value: filled, dropped: undefined };
  const part = pick(value);
  return {
    ...stored,
    // A migration changes the paths that the stamps are for.
    stamps: stored.version < version ? undefined : stored.stamps,
    data: keys || settings.isCustom ? pick(filled) : data,
    part,
    whole: value,
    isReshaped: !deepEqual(part, data),
    dropped,
  };
}

/** What a key without text stands for. */
export function fromNothing({ defaults, pick }: Settings): Pick<Loaded, 'part' | 'whole'> {
  const whole = deepCopy(defaults);
  return { part: pick(whole), whole };
}

/** `undefined` for text that is not JSON. */
function parseJson(text: string): unknown {
  try {
    // A file that was imported into storage may bring its byte order mark along.
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

function* migrate({ data, version: from }: Adopted, settings: Settings): Steps<unknown> {
  for (let target = from + 1; target <= settings.version; target++) {
    const step = settings.migrate?.[target];
    if (!step) {
      throw new Error(`it is at version ${from}, and no step leads on. Add migrate[${target}].`);
    }
    const old = data;
    try {
      data = yield* wait(step(old));
    } catch (cause) {
      throw new Error(`migrate[${target}] failed (${messageOf(cause)}). Fix that step.`, { cause });
    }
    if (data === undefined && old !== undefined && settings.defaults !== undefined) {
      throw new Error(`migrate[${target}] returned nothing. Make it return the new value.`);
    }
  }
  return data;
}
