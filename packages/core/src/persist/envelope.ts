// The stored formats, which every later release must open. docs/reference/stored-format.md has them.

import { encode, revive } from '../codec/codec';
import { checkNesting, isJson } from '../codec/json';
import { checkLength } from '../codec/limits';
import { isPlainObject } from '../data/plain';
import type { Entry } from '../replica/entries';
import { encodeEntries, entriesFrom, isList } from '../replica/entry-text';
import { isVersion } from './options';
import { checkStamps, type Stamps } from './stored-entries';

const FORMAT = 2;
const TAG = '$crosstore';
const HEADER = /^\{"\$crosstore":(\d+)(?:,"version":(\d+))?/;

export interface Stored {
  version: number;
  data: unknown;
  /** The paths of default keys that the user removed. */
  removed: string[][];
  /** Absent from what other code, or an earlier release, saved. */
  stamps?: Stamps | undefined;
  /** No save writes this, so under the key it shows that somebody has restored a backup. */
  isBackup?: boolean;
}

/** What a change record holds. */
export interface Changes {
  version: number;
  entries: Entry[];
  /** When the value that these change began, as its page saw it. That shows which `clear()` it knew of. */
  since: number;
  /** Its tab has written a base with these changes, and with those of all earlier records. */
  isCopy?: boolean;
}

/** The text is from a later release, and so must stay as it is. */
export class NewerData extends Error {}

export function seal({ version, data, removed, stamps }: Stored): string {
  const { parts, ...rest } = stamps ?? {};
  let text = `${headerOf(version)},${fieldOf(data, 'state', 'data')}`;
  if (removed.length) text += `,"removed":${JSON.stringify(removed)}`;
  if (stamps) text += `,"stamps":${encode(rest)},${fieldOf(parts, 'parts', 'encodedParts')}`;
  text += '}';
  checkLength(text);
  return text;
}

export function sealChanges({ version, entries, since, isCopy }: Changes): string {
  return `${headerOf(version)}${isCopy ? ',"copy":true' : ''},"since":${since},"entries":${encodeEntries(entries)}}`;
}

function headerOf(version: number): string {
  return `{"${TAG}":${FORMAT},"version":${version}`;
}

function fieldOf(value: unknown, plainName: string, encodedName: string): string {
  return isJson(value)
    ? `"${plainName}":${JSON.stringify(value)}`
    : `"${encodedName}":${encode(value)}`;
}

/** The text to keep in a backup. Unmarked, its stamps would make it an old save that landed late. */
export function asBackup(text: string): string {
  const isUnmarked = text.startsWith(`{"${TAG}":${FORMAT},`) && text.endsWith(']}');
  return isUnmarked ? `${text.slice(0, -1)},"backup":true}` : text;
}

/** Looks at the first characters alone, since a later format or limit may allow what ours do not. */
export function refuseNewerHeader(text: string, ownVersion: number): void {
  const [, format = FORMAT, version = 0] = HEADER.exec(text.slice(0, 64)) ?? [];
  refuseNewerFormat(+format);
  refuseNewerVersion(+version, ownVersion);
}

function refuseNewerFormat(format: number): void {
  if (format <= FORMAT) return;
  throw new NewerData(
    `a newer Crosstore saved it, in format ${format}. Reload the page, or update @crosstore/core.`,
  );
}

export function refuseNewerVersion(version: number, ownVersion: number): void {
  if (version <= ownVersion) return;
  throw new NewerData(
    `it is at version ${version}, and this code at version ${ownVersion}. Reload the page to get the newer code, or raise \`version\`.`,
  );
}

/** Whether the text is ours, whole or not. `json` is its parsed form, if it has one. */
export function isEnvelope(text: string, json: unknown): boolean {
  const opening = `{"${TAG}"`;
  if (json === undefined)
    return text.length > 2 && opening.startsWith(text.slice(0, opening.length));
  return isPlainObject(json) && Object.hasOwn(json, TAG);
}

export function open(json: unknown, ownVersion: number): Stored {
  if (!isPlainObject(json)) throw new Error('its text is damaged (it is not JSON).');
  const { [TAG]: format, version, removed = [], state, data, backup } = json;
  if (isVersion(format)) refuseNewerFormat(format);
  const isPath = (path: unknown): boolean => isList(path, (key) => typeof key === 'string');
  if (!isVersion(format) || !format || !isVersion(version) || !isList(removed, isPath)) {
    throw new Error('its text is damaged (the envelope is not valid).');
  }
  refuseNewerVersion(version, ownVersion);
  checkNesting(state);
  return {
    version,
    removed: removed as string[][],
    data: state === undefined ? revive(data) : state,
    stamps: orNothing(() =>
      checkStamps({
        ...(revive(json.stamps) as object),
        parts: json.parts ?? revive(json.encodedParts),
      }),
    ),
    isBackup: !!backup,
  };
}

/** Nothing if the text is damaged, or has a class that is unknown here. */
export function openChanges(text: string): Changes | undefined {
  return orNothing(() => {
    const { [TAG]: format, version, copy, since, entries: encoded } = JSON.parse(text);
    const entries = format === FORMAT && entriesFrom(revive(encoded));
    return entries ? { version, entries, since, isCopy: copy } : undefined;
  });
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
