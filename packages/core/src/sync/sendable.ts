// What cannot be sent is reported and stays on this page, and must hold nothing else back.

import { childOf, dataKeysOf } from '../data/containers';
import { isKeyed } from '../data/overlay';
import { ABSENT, Editor, type Path } from '../data/path';
import { decode, encode } from '../codec/codec';
import type { PathEdit } from './marks';
import { encodeEdits } from './messages';

export type OnUnsendable = (path: Path, error: unknown) => void;

/** Each level of the search encodes its branch once more. */
const MAX_SEARCH_DEPTH = 16;

/** The text of those edits that can be sent, if any can. */
export function encodeSendable(edits: PathEdit[], onUnsendable: OnUnsendable): string | undefined {
  if (!edits.length) return undefined;
  try {
    return encodeEdits(edits);
  } catch {
    const rest = edits.filter((edit) => {
      const error = failureOf(() => encodeEdits([edit]));
      // The value alone gives an error that does not mention the message around it.
      if (error) onUnsendable(edit.path, failureOf(() => encode(edit.value)) ?? error);
      return !error;
    });
    try {
      return rest.length ? encodeEdits(rest) : undefined;
    } catch (error) {
      onUnsendable([], error);
      return undefined;
    }
  }
}

/** A copy of `root` as a peer would get it, less the keys that cannot be sent; or `ABSENT`. */
export function sendableCopy(root: unknown, onUnsendable: OnUnsendable): unknown {
  const editor = new Editor(root);
  const visited = new Set<unknown>();
  const strip = (value: unknown, path: Path): void => {
    const error = failureOf(() => encode(value));
    if (!error) return;
    if (isKeyed(value) && path.length < MAX_SEARCH_DEPTH && !visited.has(value)) {
      visited.add(value);
      for (const key of dataKeysOf(value)) strip(childOf(value, key), [...path, key]);
    } else if (path.length) {
      onUnsendable(path, error);
      editor.set(path, ABSENT);
    }
  };

  try {
    return decode(encode(root));
  } catch {
    try {
      strip(root, []);
      return decode(encode(editor.root));
    } catch (error) {
      onUnsendable([], error);
      return ABSENT;
    }
  }
}

function failureOf(attempt: () => unknown): unknown {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return error;
  }
}
