// Entries as text, for messages and for change records. People's storages hold this form.

import { encode } from '../codec/codec';
import { MAX_NESTING } from '../codec/limits';
import { ABSENT } from '../data/path';
import { isObject } from '../data/plain';
import type { Entry, ListEdit, ListHistory } from './entries';
import { isSeen, isStamp } from './stamps';

export function encodeEntries(entries: Entry[]): string {
  const isPresent = ([key, value]: [string, unknown]): boolean =>
    value !== (key === 'value' ? ABSENT : undefined);
  return encode(
    entries.map((entry) => Object.fromEntries(Object.entries(entry).filter(isPresent))),
  );
}

/** Takes what the text decodes to. Nothing if that is malformed. */
export function entriesFrom(decoded: unknown): Entry[] | undefined {
  if (!isList(decoded, isEntry)) return undefined;
  return (decoded as Partial<Entry>[]).map((entry) => ({ value: ABSENT, ...entry }) as Entry);
}

export function isEntry(value: unknown): boolean {
  const { path, stamp, covers = [], list } = Object(value) as Entry;
  const isPath = isList(path, (key) => !isObject(key)) && path.length <= MAX_NESTING;
  return isPath && isStamp(stamp) && isSeen(covers) && (!list || isHistory(list));
}

function isHistory({ seen, edits }: ListHistory): boolean {
  const isEdit = (edit: unknown): boolean =>
    Array.isArray(edit) &&
    isStamp(edit[0]) &&
    (edit.length === 1 || [1, 2].every((at) => Array.isArray((edit as ListEdit)[at])));
  return isSeen(seen) && isList(edits, isEdit);
}

export function isList(value: unknown, isItem: (item: unknown) => boolean): boolean {
  // Unlike `every`, `findIndex` visits holes.
  return Array.isArray(value) && value.findIndex((item) => !isItem(item)) < 0;
}
