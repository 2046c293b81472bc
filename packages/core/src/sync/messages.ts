// The messages that peers exchange. They can never change, only gain fields: docs/reference/sync-format.md.

import { ABSENT } from '../data/path';
import { isObject, type Dictionary } from '../data/plain';
import { decode, encode } from '../codec/codec';
import { MAX_NESTING } from '../codec/limits';
import { RANKS } from '../replica/provenance';
import { idOf, NO_VALUE, type BaseId } from './bases';
import { BASE } from './layers';
import type { PathEdit, Mark } from './marks';
import type { StampedChange, State, Summary } from './replica';
import { isStamp, Seen, type Stamp } from './stamps';

export const FORMAT = 1;

/** What every message begins with. Any later format keeps all but `collections`. */
export interface Envelope {
  crosstore: 'sync';
  format: number;
  name: string;
  version: number | string;
  /** Who sent it on this transport, and when. */
  from: Stamp;
  /** The paths at which the sender's store has a collection, if it has any. */
  collections?: string[][];
}

/** Without `to`, it asks every peer for an answer. With `to`, it answers the hello with that `from`. */
export interface HelloBody extends Summary {
  type: 'hello';
  to?: Stamp;
}

export interface ChangeBody extends Omit<StampedChange, 'edits'> {
  type: 'change';
  edits: string;
}

export interface StateBody extends Summary {
  type: 'state';
  /** The value of each base. */
  values: string[];
  marks: string;
}

export type Body = HelloBody | ChangeBody | StateBody;

export function encodeEdits(edits: PathEdit[]): string {
  return encode(edits.map(({ value, ...rest }) => (value === ABSENT ? rest : { ...rest, value })));
}

export function decodeEdits(text: string): PathEdit[] {
  const records = decode(text);
  check(isList(records, isEdit), 'edits');
  return (records as PathEdit[]).map((record) => ({
    ...record,
    value: 'value' in record ? record.value : ABSENT,
  }));
}

export function encodeState({ bases, marks, ...summary }: State): StateBody {
  const values = bases.map(({ value }) => encode(value));
  return { type: 'state', ...summary, bases: bases.map(idOf), values, marks: encodeEdits(marks) };
}

export function decodeState({ seen, bases, firstWrite, values, marks }: StateBody): State {
  const decoded = decodeEdits(marks) as Mark[];
  const known = new Seen(seen);
  check(
    decoded.every(({ stamp }) => isStamp(stamp) && known.has(stamp)),
    'marks',
  );
  const withValues = bases.map((base, index) => ({ ...idOf(base), value: decode(values[index]!) }));
  return { seen, bases: withValues, firstWrite, marks: decoded };
}

export function isVersion(value: unknown): boolean {
  return isText(value) || Number.isFinite(value);
}

export function checkEnvelope(message: Dictionary): asserts message is Dictionary & Envelope {
  check(Number.isInteger(message.format), 'format');
  check(isVersion(message.version), 'version');
  check(isStamp(message.from), 'from');
}

/** Throws unless a message of this format has all that its type calls for. */
export function checkBody(message: Dictionary): asserts message is Dictionary & Body {
  const { type, to, stamp, after, base, edits, seen, bases, firstWrite, values } = message;
  if (type === 'change') {
    check(isStamp(stamp), 'stamp');
    check(isList(after, isStamp), 'after');
    check(isBaseId(base) && base.joined < (stamp as Stamp), 'base');
    check(typeof edits === 'string', 'edits');
    return;
  }
  check(type === 'hello' || type === 'state', 'type');
  check(to === undefined || isStamp(to), 'to');
  check(isList(seen, isStamp), 'seen');
  check(firstWrite === undefined || isStamp(firstWrite), 'firstWrite');
  check(
    isList(bases, isBaseId) && bases.some(({ joined }) => !firstWrite || joined < firstWrite),
    'bases',
  );
  if (type === 'hello') return;
  check(isList(values, isText) && values.length === (bases as BaseId[]).length, 'values');
  check(isText(message.marks), 'marks');
}

function check(isValid: boolean, field: string): void {
  if (!isValid)
    throw new Error(`its "${field}" is malformed. Check what the transport does to it.`);
}

function isList<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  // Unlike `every`, `findIndex` visits holes.
  return Array.isArray(value) && value.findIndex((item) => !isItem(item)) < 0;
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

function isBaseId(value: unknown): value is BaseId {
  if (!isObject(value)) return false;
  const { rank, joined, revision } = value as BaseId;
  const isRank = Number.isInteger(rank) && rank >= NO_VALUE && rank <= RANKS.storage;
  return isRank && isStamp(joined) && Number.isInteger(revision);
}

function isEdit(value: unknown): value is PathEdit {
  if (!isObject(value)) return false;
  const { path, hides, time = 0 } = value as PathEdit;
  return (
    Number.isSafeInteger(time) &&
    isList(path, (key): key is unknown => !isObject(key)) &&
    path.length <= MAX_NESTING &&
    isList(hides, (stamp): stamp is Stamp => stamp === BASE || isStamp(stamp))
  );
}
