// What cannot be sent is reported and stays on this page, and must hold nothing else back.

import { childOf, dataKeysOf } from '../data/containers';
import { isKeyed } from '../data/overlay';
import { ABSENT, Editor, type Path } from '../data/path';
import { encode } from '../codec/codec';
import type { Entry } from '../replica/entries';
import { encodeEntries } from '../replica/entry-text';

type OnUnsendable = (path: Path, error: unknown) => void;

/** Each level of the search encodes its branch once more. */
const MAX_SEARCH_DEPTH = 16;

/** The text of the entries, less the keys that cannot be sent. Throws if the rest is past a limit. */
export function encodeSendable(entries: Entry[], onUnsendable: OnUnsendable): string {
  try {
    return encodeEntries(entries);
  } catch {
    return encodeEntries(entries.flatMap((entry) => sendablePart(entry, onUnsendable)));
  }
}

export function isUnsendable(value: unknown): boolean {
  return !isKeyed(value) && !!failureOf(() => encode(value));
}

function sendablePart(entry: Entry, onUnsendable: OnUnsendable): Entry[] {
  const editor = new Editor({ entry });
  const visited = new Set<unknown>();
  const strip = (value: unknown, path: Path): void => {
    const error = failureOf(() => encodeEntries([{ ...entry, value }]));
    if (!error) return;
    if (isKeyed(value) && path.length < MAX_SEARCH_DEPTH && !visited.has(value)) {
      visited.add(value);
      for (const key of dataKeysOf(value)) strip(childOf(value, key), [...path, key]);
    } else {
      // The value alone gives an error that does not mention the message around it.
      onUnsendable([...entry.path, ...path], failureOf(() => encode(value)) ?? error);
      editor.set(path.length ? ['entry', 'value', ...path] : ['entry'], ABSENT);
    }
  };
  strip(entry.value, []);
  return Object.values(editor.root);
}

function failureOf(attempt: () => unknown): unknown {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return error;
  }
}
