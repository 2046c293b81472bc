// The messages that peers exchange: docs/reference/sync-format.md.

import { decode } from '../codec/codec';
import { hash } from '../codec/fingerprint';
import { type Dictionary } from '../data/plain';
import { hashKey, type Entry } from '../replica/entries';
import { entriesFrom, isList } from '../replica/entry-text';
import { isSeen, type Seen } from '../replica/stamps';

export const FORMAT = 2;

/** What every message begins with. Any later format keeps all but `collections`. */
export interface Envelope {
  crosstore: 'sync';
  format: number;
  name: string;
  version: number | string;
  /** The `sync` call that put it on this transport. */
  from: string;
  /** The paths at which the sender's store has a collection. */
  collections: string[];
}

/** Asks every peer for its state, unless that has this digest. */
export interface Hello {
  type: 'hello';
  id: string;
  digest: string;
}

/** With `to` it answers that hello, and has no entries if the digests are equal. */
export interface State {
  type: 'state';
  to?: string;
  digest: string;
  entries: string;
  seen: Seen;
  /** The ids of the latest hellos that the sender knows of. */
  hellos: string[];
}

export interface Change {
  type: 'change';
  /** 1 for the sender's first change, so that a gap shows. */
  count: number;
  entries: string;
  /** A hash of the sender's `hellos`. */
  audience: string;
}

export type Body = Hello | State | Change;

export function decodeEntries(text: string): Entry[] {
  const entries = entriesFrom(decode(text));
  check(!!entries, 'entries');
  return entries!;
}

/** Equal for two peers that have the same entries, in any order. */
export function digestOf(entries: Entry[]): string {
  const ids = new Set(entries.map(({ stamp, path }) => stamp + path.map(hashKey).join()));
  return hash([...ids].sort().join());
}

export function isVersion(value: unknown): boolean {
  return isText(value) || Number.isFinite(value);
}

export function checkEnvelope(message: Dictionary): asserts message is Dictionary & Envelope {
  check(Number.isInteger(message.format), 'format');
  check(isVersion(message.version), 'version');
  check(isText(message.from), 'from');
}

const FIELDS: Record<Body['type'], Record<string, (value: unknown) => boolean>> = {
  hello: { id: isText, digest: isText },
  state: { digest: isText, entries: isText, seen: isSeen, hellos: (ids) => isList(ids, isText) },
  change: { count: (count) => Number.isInteger(count), entries: isText, audience: isText },
};

/** Throws unless a message of this format has all that its type calls for. */
export function checkBody(message: Dictionary): asserts message is Dictionary & Body {
  check(isText(message.type) && Object.hasOwn(FIELDS, message.type), 'type');
  for (const [field, isValid] of Object.entries(FIELDS[message.type as Body['type']])) {
    check(isValid(message[field]), field);
  }
}

function check(isValid: boolean, field: string): void {
  if (!isValid)
    throw new Error(`its "${field}" is malformed. Check what the transport does to it.`);
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}
