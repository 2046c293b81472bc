// Merges a stored value with the page's, both in the keyed form, by deciding each path that differs.

import { diff, type Difference } from '../../data/diff';
import { overlay } from '../../data/overlay';
import { Editor, findIn, type Path } from '../../data/path';
import { ORDER } from '../../external/write-times';
import type { Part } from '../../writes/parts';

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
  const kept = diff(stored, own).filter(({ path }) => keepsOwn(path) || !taken.push(path));
  const editor = new Editor(overlay(own, stored, taken));
  for (const { node, at } of parts) {
    const [items, theirs, ours] = [editor.root, stored, own].map((value) => findIn(value, at));
    if (!node.keyOf) continue;
    const [leading, other] = keepsOwn([...at, ORDER]) ? [ours, theirs] : [theirs, ours];
    const keys = mergeOrders(leading as Items, other as Items);
    editor.set(at, new Map(keys.flatMap((key) => entryOf(items as Items, key))));
  }
  return { value: editor.root, taken, kept };
}

function entryOf(items: Items, key: unknown): [unknown, unknown][] {
  return items.has(key) ? [[key, items.get(key)]] : [];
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
