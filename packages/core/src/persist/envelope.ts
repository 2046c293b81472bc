// The stored format, which every later release must open. docs/reference/persistence.md describes it.

import { isPlainObject } from '../data/plain';
import { encode, revive } from '../codec/codec';
import { checkLength } from '../codec/limits';
import { isVersion } from './options';
import { checkStamps, type Stamps } from './stored-entries';

const FORMAT = 1;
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

/** The text is from a later release, and so must stay as it is. */
export class NewerData extends Error {}

export function seal({ version, data, removed, stamps }: Stored): string {
  const removals = removed.length ? `,"removed":${JSON.stringify(removed)}` : '';
  const tail = stamps ? `,"stamps":${encode(stamps)}` : '';
  const text = `{"${TAG}":${FORMAT},"version":${version}${removals},"data":${encode(data)}${tail}}`;
  checkLength(text);
  return text;
}

/** The text to keep in a backup. Unmarked, its stamps would make it an old save that landed late. */
export function asBackup(text: string): string {
  if (!HEADER.test(text)) return text;
  return text.replace(/(,"backup":true)?(?=,"stamps":\[\{"base")/, ',"backup":true');
}

function readStamps(json: unknown): Stamps | undefined {
  try {
    return checkStamps(revive(json));
  } catch {
    return undefined;
  }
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
  const { [TAG]: format, version, removed = [], data, stamps, backup } = json;
  if (isVersion(format)) refuseNewerFormat(format);
  if (format !== FORMAT || !isVersion(version) || !isPathList(removed)) {
    throw new Error('its text is damaged (the envelope is not valid).');
  }
  refuseNewerVersion(version, ownVersion);
  return { version, removed, data: revive(data), stamps: readStamps(stamps), isBackup: !!backup };
}

function isPathList(paths: unknown): paths is string[][] {
  return (
    Array.isArray(paths) &&
    paths.every((path) => Array.isArray(path) && path.every((key) => typeof key === 'string'))
  );
}
