import { decode } from '../codec/codec';
import { childOf } from '../data/containers';
import { ABSENT, Editor, getIn, type Path } from '../data/path';
import type { GraphNode } from '../runtime/protocol';
import { fromKeyedForm, partsOf, toKeyedForm } from '../writes/parts';

/** A path, and what was written there: nothing for a removal. A collection's paths begin with a key. */
export type PathChange = [path: Path, value?: unknown];

export function decodeChanges(text: string): PathChange[] {
  const changes = decode(text);
  const isChange = (change: unknown): change is PathChange =>
    Array.isArray(change) && Array.isArray(change[0]);
  if (Array.isArray(changes) && changes.every(isChange)) return changes;
  throw new Error('its entry is damaged. Pass the payload unchanged.');
}

/** A copy of `value`, which is a value of the store, with the changes made. */
export function withChanges(definition: GraphNode, value: unknown, changes: PathChange[]): unknown {
  const parts = partsOf(definition);
  const editor = new Editor(toKeyedForm(value, parts));
  const collections = parts.filter(({ node }) => node.keyOf);

  // A change of one field must not bring back, in part, an item or an object that is gone here.
  const isParentGone = (path: Path): boolean =>
    path.some((key, depth) => {
      const parent = getIn(editor.root, path.slice(0, depth));
      const isCollection = collections.some(({ at }) => getIn(editor.root, at) === parent);
      return parent === null || (isCollection && depth < path.length - 1 && !childOf(parent, key));
    });

  for (const [path, ...written] of changes) {
    if (!isParentGone(path)) editor.set(path, written.length ? written[0] : ABSENT);
  }
  return fromKeyedForm(editor.root, parts);
}
