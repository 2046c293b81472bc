// A document that an earlier release began lacks the keys that were added to the initial value since.
// They are filled in on reading, never written: a default must not win over another device's edit.

import { childOf, hasChild } from '../data/containers';
import { kindOf } from '../data/kind';
import type { Path } from '../data/path';
import { isEntries, isLocalOnly, keyNamed, KIND, type Entries, type MaybeNode } from './nodes';

/** `node` with each key of `defaults` that it lacks and that `isNew` lets in. Only objects have keys. */
export function withDefaults(
  node: MaybeNode,
  defaults: MaybeNode,
  isNew: (path: Path) => boolean,
  path: Path,
): MaybeNode {
  if (!isPlain(node) || !isPlain(defaults)) return node;
  let filled: Map<string, MaybeNode> | undefined;
  for (const [name, fallback] of defaults) {
    if (isLocalOnly(fallback)) continue;
    const [child, at] = [node.get(name), [...path, name]];
    const next =
      child === undefined && isNew(at) ? fallback : withDefaults(child, fallback, isNew, at);
    if (next !== child) (filled ??= new Map(node)).set(name, next);
  }
  return (filled as Entries | undefined) ?? node;
}

/** The paths of the keys of `defaults` that a store's value lacks. */
export function removedKeys(value: unknown, defaults: MaybeNode, path: Path): Path[] {
  if (kindOf(value) !== 'object' || !isPlain(defaults)) return [];
  return [...defaults].flatMap(([name, fallback]) =>
    hasChild(value, keyNamed(name))
      ? removedKeys(childOf(value, keyNamed(name)), fallback, [...path, name])
      : [[...path, name]],
  );
}

function isPlain(node: MaybeNode): node is Entries {
  return isEntries(node) && !node.has(KIND);
}
