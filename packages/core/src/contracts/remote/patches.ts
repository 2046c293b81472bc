// Unlike a `diff`, whose paths are merged with other writers', patches must rebuild a value exactly:
// they reach into arrays, and keep the order of keys.

import { align } from '../../data/align';
import { dataKeysOf, hasChild } from '../../data/containers';
import { areKeyed, forEachUnsharedChild, walkPair, type VisitChild } from '../../data/diff';
import type { KeyOf } from '../../data/keyed';
import { kindOf } from '../../data/kind';
import { ABSENT, Editor, findIn, MAX_DEPTH, type Path } from '../../data/path';
import { isObject, same } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { forEachUnsharedItem, splice, splicesBetween } from '../../data/splices';
import type { Collection } from '../../features/collection/types';
import { findNode } from '../../runtime/store/handle';
import { itemAccess } from '../../writes/slots';
import { isCount, malformed } from './messages';

/** After each removal, finding an item by its index costs a pass over all of them. */
const MAX_REMOVALS = 3;

/** Sets `value` at `path`; or splices the array there; or, with neither, removes the key. */
export interface Patch {
  path: Path;
  value?: unknown;
  splice?: [at: number, removed: number, inserted: unknown[]];
}

/**
 * The patches that turn `before` into `after`, in order. Branches that the two share are not visited.
 * Items are matched by the key that `keyAt` gives for their array, or else by identity and content.
 */
export function patchesBetween(
  before: unknown,
  after: unknown,
  keyAt: (path: Path) => KeyOf | undefined,
  root: Path = [],
): Patch[] {
  const patches: Patch[] = [];
  const enter = (from: object, to: object, path: Path, visit: VisitChild): void => {
    if (!Array.isArray(from) || !Array.isArray(to)) return forEachUnsharedChild(from, to, visit);
    const keyOf = keyAt(path);
    const gaps = keyOf ? align(from.map(keyOf), to.map(keyOf)) : splicesBetween(from, to);
    forEachUnsharedItem(from, to, gaps, visit, (at, removed, inserted) =>
      patches.push({ path, splice: shortestSplice(at, removed, inserted) }),
    );
  };
  walkPair(before, after, root, canEnter, enter, (from, to, path) => {
    if (to === ABSENT) patches.push({ path });
    else if (!isEqual(from, to)) patches.push({ path, value: to });
  });
  return patches;
}

function canEnter(from: unknown, to: unknown): boolean {
  if (Array.isArray(from) && Array.isArray(to)) return true;
  return areKeyed(from, to) && canPatchKeys(from as object, to as object);
}

/** Leaves out the equal items at each end, since a computed store may build every item anew. */
function shortestSplice(at: number, from: unknown[], to: unknown[]): Patch['splice'] {
  const pairs = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < pairs && isEqual(from[head], to[head])) head++;
  while (head + tail < pairs && isEqual(from.at(-1 - tail), to.at(-1 - tail))) tail++;
  return [at + head, from.length - head - tail, to.slice(head, to.length - tail)];
}

/** Equal in content, and in the order of keys. */
function isEqual(a: unknown, b: unknown): boolean {
  return same(reconcile(a, b), a);
}

/** Patches add keys at the end, and would miss what a getter gives, which the codec sends as data. */
function canPatchKeys(from: object, to: object): boolean {
  const isMap = kindOf(to) === 'map';
  const [oldKeys, keys] = [dataKeysOf(from), dataKeysOf(to)];
  if (!isMap && oldKeys.length + keys.length < Object.keys(from).length + Object.keys(to).length) {
    return false;
  }
  const isInOrder = (order: unknown[]): boolean => keys.every((key, at) => same(key, order[at]));
  if (isInOrder(oldKeys)) return true;
  const patched = [
    ...oldKeys.filter((key) => hasChild(to, key)),
    ...keys.filter((key) => !hasChild(from, key)),
  ];
  // An object puts its integer keys in order by itself.
  return isInOrder(
    isMap ? patched : Object.keys(Object.fromEntries(patched.map((key) => [key, 0]))),
  );
}

/** Returns a new value that shares what is untouched. Throws unless every patch fits. */
export function applyPatches(root: unknown, patches: Patch[]): unknown {
  const editor = new Editor(root);
  for (const patch of patches) {
    if (!fits(patch, editor.root)) throw malformed('patches');
    if (patch.splice) splice(editor.open(patch.path) as unknown[], ...patch.splice);
    else editor.set(patch.path, 'value' in patch ? patch.value : ABSENT);
  }
  return editor.root;
}

/**
 * Applies a `Served`'s patches to the collection that holds its value, for as long as they edit,
 * remove or append items. Returns the rest, which need the whole array.
 */
export function applyToItems(items: Collection<unknown, unknown>, patches: Patch[]): Patch[] {
  const node = findNode(items)!;
  const { get, keyAt } = itemAccess.get(node)!;
  let removals = 0;
  const apply = (patch: Patch): boolean => {
    if (!Array.isArray(patch?.path) || patch.path[0] !== 'value') return false;
    const [, index, ...path] = patch.path;
    if (isCount(index)) {
      const key = keyAt(index as number);
      const item = key !== undefined && applyPatches(get(key), [{ ...patch, path }]);
      if (!isObject(item) || node.keyOf!(item) !== key) return false;
      items.put(item);
      return true;
    }
    const size = items.size.get();
    if (patch.path.length > 1 || !fitsLength(patch.splice, size)) return false;
    const [at, removed, inserted] = patch.splice!;
    const isNew = (item: unknown): boolean => get(node.keyOf!(item)) === undefined;
    if (inserted.length && (at < size || inserted.length > 1 || !isNew(inserted[0]))) return false;
    if (removed && ++removals > MAX_REMOVALS) return false;
    Array.from({ length: removed }, (_, offset) => keyAt(at + offset)).forEach(items.remove);
    inserted.forEach(items.put);
    return true;
  };
  const first = patches.findIndex((patch) => !apply(patch));
  return first < 0 ? [] : patches.slice(first);
}

function fits(patch: Patch, root: unknown): boolean {
  if (!isObject(patch) || !Array.isArray(patch.path) || patch.path.length > MAX_DEPTH) return false;
  const { path, splice } = patch;
  if (splice) {
    const items = findIn(root, path);
    return Array.isArray(items) && fitsLength(splice, items.length);
  }
  if (!path.length) return true;
  const [parent, key] = [findIn(root, path.slice(0, -1)), path.at(-1)];
  if (Array.isArray(parent)) return isCount(key) && (key as number) < parent.length;
  return kindOf(parent) === 'map' || (kindOf(parent) === 'object' && typeof key === 'string');
}

function fitsLength(splice: Patch['splice'], length: number): boolean {
  if (!Array.isArray(splice)) return false;
  const [at, removed, inserted] = splice;
  return [at, removed].every(isCount) && at + removed <= length && Array.isArray(inserted);
}
