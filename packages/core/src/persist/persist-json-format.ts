// The text that `persistJson` stores: plain JSON, or Zustand's `{"state":...,"version":n}`.

import { copyIfPlain, isPlainObject, type Dictionary } from '../data/plain';
import { storeError } from '../runtime/graph/node';
import type { GraphNode } from '../runtime/protocol';
import { initialValueOf } from '../runtime/store/views';

interface JsonFormatOptions {
  version?: number | undefined;
  migrate?: Readonly<Record<number, (old: unknown) => unknown>> | undefined;
  pick?: readonly string[] | undefined;
}

interface Stored {
  state: unknown;
  version: number;
  /** The text had no envelope, so any code may have written it. */
  isBare?: boolean;
}

interface JsonFormat {
  /** Throws for a value that JSON would change. */
  stringify(value: unknown): string | undefined;
  parse(text: string | undefined): Stored;
  /** `current`, with the saved part replaced by what was stored. Throws if that cannot be done. */
  restore(stored: Stored, current: unknown): unknown;
}

export function jsonFormat(node: GraphNode, options: JsonFormatOptions): JsonFormat {
  const { version = 0, migrate, pick } = options;
  const initial = initialValueOf(node);

  const hasStoreType = (value: unknown): boolean =>
    initial == null ||
    typeOf(value) === typeOf(initial) ||
    (value === null && typeof initial !== 'object');

  // The store's own value may have these two keys, or be anything at all if it starts as `null`.
  const isEnvelope = (json: unknown): json is Stored =>
    (options.version ?? initial) != null &&
    hasEnvelopeKeys(json) &&
    (!hasEnvelopeKeys(initial) || hasEnvelopeKeys(json.state));

  const withPicked = (target: unknown, source: unknown): unknown => {
    if (!pick || !isPlainObject(source)) return source;
    const copy = isPlainObject(target) ? copyIfPlain(target) : { ...(initial as Dictionary) };
    for (const name of pick) {
      if (name in source) copy[name] = source[name];
      else delete copy[name];
    }
    return copy;
  };

  const stringify = (value: unknown): string | undefined => {
    if (value === undefined) return undefined;
    const state = withPicked({}, value);
    if (!survivesJson(state))
      throw storeError(node, 'holds what JSON would change. Use persist().');
    // What would be misread as bare JSON gets an envelope, also without `version`.
    const isBare = options.version === undefined && hasStoreType(state) && !isEnvelope(state);
    return JSON.stringify(isBare ? state : { state, version });
  };

  const parse = (text: string | undefined): Stored => {
    if (!text) return { state: initial, version };
    const json = parseJson(text);
    if (isEnvelope(json)) return { state: json.state, version: +json.version || 0 };
    // Other code stores a string without quotes, and then `12345` is one too.
    const isText = typeof initial === 'string' && !hasStoreType(json) && typeof json !== 'object';
    return { state: isText ? text : json, version: 0, isBare: true };
  };

  const restore = ({ state, version: from, isBare }: Stored, current: unknown): unknown => {
    if (isBare && (state === undefined || (!version && !hasStoreType(state)))) {
      throw new Error("It is not JSON of the store's type.");
    }
    for (let target = from + 1; target <= version; target++) {
      state = migrate?.[target]?.(state);
      if (state === undefined || state instanceof Promise) {
        throw new Error(`Make migrate[${target}] return the new value.`);
      }
    }
    if (state !== initial && isPlainObject(state) && isPlainObject(initial)) {
      state = { ...initial, ...state };
    }
    return withPicked(current, state);
  };

  return { stringify, parse, restore };
}

/** `undefined` for text that is not JSON. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function typeOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function hasEnvelopeKeys(json: unknown): json is Dictionary {
  return isPlainObject(json) && Object.keys(json).sort().join() === 'state,version';
}

/** A key that JSON drops still reads as `undefined`. The limit on depth ends a cycle. */
function survivesJson(value: unknown, depth = 0): boolean {
  if (depth > 1000) return false;
  if (Array.isArray(value)) return [...value].every((item) => survivesJson(item, depth + 1));
  if (isPlainObject(value)) {
    return Object.values(value).every(
      (child) => child === undefined || survivesJson(child, depth + 1),
    );
  }
  return (
    value === null ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value)
  );
}
