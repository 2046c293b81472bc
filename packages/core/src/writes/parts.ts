// A combined store is made of parts, and any other store is one part. In the keyed form of a value,
// each part that is a collection is a Map from key to item, so a path names an item by its key.

import { fromKeyed, toKeyed, type KeyOf } from '../data/keyed';
import { ABSENT, Editor, findIn, startsWith, type Path } from '../data/path';
import type { GraphNode, PathMapping } from '../runtime/protocol';
import { mappingsOf } from './path-mappings';

export interface Part {
  /** A definition. It is a collection if it has `keyOf`. */
  node: GraphNode;
  /** Where its value is in the whole. */
  at: Path;
}

export function partsOf(node: GraphNode, at: Path = []): Part[] {
  // A view has parts if it is made of whole stores: a combined store, or a field that picks from one.
  const mappings = node.mappings && [node.mappings(), mappingsOf(node)].find(areWholeStores);
  if (!mappings) return [{ node, at }];
  return mappings.flatMap((mapping) => partsOf(mapping.holder, [...at, ...mapping.at]));
}

function areWholeStores(mappings: PathMapping[]): boolean {
  return mappings.every(({ path }) => !path.length);
}

/** The parts that are collections, and that one of the paths leads into. */
export function collectionsAt(parts: readonly Part[], paths: readonly Path[]): Part[] {
  return parts.filter(({ node, at }) => node.keyOf && paths.some((path) => startsWith(path, at)));
}

export function toKeyedForm(value: unknown, parts: readonly Part[]): unknown {
  return convertCollections(value, parts, toKeyed);
}

export function fromKeyedForm(keyed: unknown, parts: readonly Part[]): unknown {
  return convertCollections(keyed, parts, fromKeyed);
}

function convertCollections(
  value: unknown,
  parts: readonly Part[],
  convert: (items: unknown, keyOf: KeyOf) => unknown,
): unknown {
  const editor = new Editor(value);
  for (const { node, at } of parts) {
    const items = findIn(value, at);
    if (node.keyOf && items !== ABSENT) editor.set(at, convert(items, node.keyOf));
  }
  return editor.root;
}
