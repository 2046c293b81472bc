// The merge rule: how a base and a tree of marks make one value. It reads nothing else, so peers
// that hold the same marks show the same value. docs/reference/sync-format.md states it in words.

import {
  childOf,
  dataKeysOf,
  hasChild,
  putChild,
  removeChild,
  shallowCopy,
} from '../data/containers';
import { areKeyed } from '../data/diff';
import { isKeyed } from '../data/overlay';
import { ABSENT, type Path } from '../data/path';
import type { MarkTree } from './marks';
import { timeOf, type Stamp } from './stamps';

/** The value that the base or one mark has at a path. */
export interface Layer {
  stamp: Stamp;
  time?: number | undefined;
  value: unknown;
}

/** The base's stamp, which is earlier than any other. */
export const BASE: Stamp = '';

/** The layers that show at a path, oldest first: the latest, and the containers it merges with. */
function showing(tree: MarkTree | undefined, inherited: Layer[]): Layer[] {
  let layers = inherited;
  if (tree?.marks?.length) {
    const hidden = tree.marks.flatMap((mark) => mark.hides);
    layers = [...inherited.filter(({ stamp }) => !hidden.includes(stamp)), ...tree.marks];
    layers.sort((a, b) => timeOf(a) - timeOf(b) || (a.stamp < b.stamp ? -1 : 1));
  }
  const latest = layers.at(-1);
  return layers.filter((layer) => layer === latest || areKeyed(layer.value, latest!.value));
}

function descend(layers: Layer[], key: unknown): Layer[] {
  return layers
    .filter(({ value }) => hasChild(value, key))
    .map(({ stamp, time, value }) => ({ stamp, time, value: childOf(value, key) }));
}

/** What the base and the marks above `path` have at it. Nothing, if no container is there for it. */
export function inheritedAt(root: MarkTree, base: unknown, path: Path): Layer[] | undefined {
  let tree: MarkTree | undefined = root;
  let layers: Layer[] = [{ stamp: BASE, value: base }];
  for (const key of path) {
    layers = showing(tree, layers);
    if (!isKeyed(layers.at(-1)?.value)) return undefined;
    layers = descend(layers, key);
    tree = tree?.children?.get(key);
  }
  return layers;
}

/** The value at a path, or `ABSENT`. It shares each branch that only one layer has. */
export function flatten(
  tree: MarkTree | undefined,
  inherited: Layer[],
  parents: unknown[] = [],
): unknown {
  const layers = showing(tree, inherited);
  if (!layers.length) return ABSENT;
  const latest = layers.at(-1)!.value;
  const isCycle = !tree && parents.includes(latest);
  if (!isKeyed(latest) || isCycle || (layers.length === 1 && !tree?.children?.size)) return latest;

  const [oldest, ...newer] = layers.map(({ value }) => value as object);
  const result = shallowCopy(oldest!);
  const above = [...parents, latest];
  for (const key of new Set([...newer.flatMap(dataKeysOf), ...(tree?.children?.keys() ?? [])])) {
    const child = flatten(tree?.children?.get(key), descend(layers, key), above);
    if (child === ABSENT) removeChild(result, key);
    else putChild(result, key, child);
  }
  return result;
}
