// Merges a stored value with the page's, both in the keyed form, by deciding each path that differs.

import { diff, type Difference } from '../data/diff';
import { overlay } from '../data/overlay';
import { Editor, findIn, type Path } from '../data/path';
import { ORDER } from '../replica/write-times';
import type { Part } from '../writes/parts';

export interface Merge {
  value: unknown;
  /** Where the page takes the stored value. */
  taken: Path[];
  /** Where it keeps its own. `before` is what is stored. */
  kept: Difference[];
}

type Items = Map<unknown, unknown>;

export function merge(
  stored: unknown,
  own: unknown,
  parts: readonly Part[],
  keepsOwn: (path: Path) => boolean,
): Merge {
  const taken: Path[] = [];
  const kept: Difference[] = [];
  for (const difference of diff(stored, own)) {
    if (keepsOwn(difference.path)) kept.push(difference);
    else taken.push(difference.path);
  }
  const editor = new Editor(overlay(own, stored, taken));
  for (const { node, at } of parts) {
    if (!node.keyOf) continue;
    const itemsIn = (value: unknown): Items => findIn(value, at) as Items;
    const items = itemsIn(editor.root);
    const [leading, other] = keepsOwn([...at, ORDER]) ? [own, stored] : [stored, own];
    const keys = mergeOrders(itemsIn(leading), itemsIn(other)).filter((key) => items.has(key));
    editor.set(at, new Map(keys.map((key) => [key, items.get(key)])));
  }
  return { value: editor.root, taken, kept };
}

/** The keys of `leading`, and each further key of `other` before the one that follows it there. */
function mergeOrders(leading: Items, other: Items): unknown[] {
  const before = new Map<unknown, unknown[]>();
  const run: unknown[] = [];
  for (const key of other.keys()) {
    if (!leading.has(key)) run.push(key);
    else if (run.length) before.set(key, run.splice(0));
  }
  return [...[...leading.keys()].flatMap((key) => [...(before.get(key) ?? []), key]), ...run];
}
