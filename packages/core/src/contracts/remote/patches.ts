// Unlike a `diff`, whose paths are merged with other writers', patches must rebuild a value exactly:
// they reach into arrays, and keep the order of keys.

import { align } from '../../data/align';
import { dataKeysOf, hasChild } from '../../data/containers';
import { areKeyed, forEachUnsharedChild } from '../../data/diff';
import type { KeyOf } from '../../data/keyed';
import { kindOf } from '../../data/kind';
import { ABSENT, Editor, findIn, MAX_DEPTH, type Path } from '../../data/path';
import { isObject, same } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { isCount, malformed } from './messages';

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
): Patch[] {
  const patches: Patch[] = [];
  const visited = new Set<unknown>();

  const visit = (from: unknown, to: unknown, path: Path): void => {
    if (same(from, to)) return;
    // A second visit is a cycle or a repeated reference, and either could multiply the paths.
    const mayEnter = isObject(to) && path.length < MAX_DEPTH && !visited.has(to);
    if (mayEnter) visited.add(to);
    if (mayEnter && Array.isArray(from) && Array.isArray(to)) visitItems(from, to, path);
    else if (mayEnter && areKeyed(from, to) && canPatchKeys(from as object, to)) {
      forEachUnsharedChild(from as object, to, (key, old, next) =>
        visit(old, next, [...path, key]),
      );
    } else if (to === ABSENT) patches.push({ path });
    else if (!isEqual(from, to)) patches.push({ path, value: to });
  };

  const visitItems = (from: unknown[], to: unknown[], path: Path): void => {
    const keyOf = keyAt(path);
    // Earlier patches have applied by then, so an item's place is its index in `to`.
    let [oldIndex, index] = [0, 0];
    const visitPairsUntil = (end: number): void => {
      for (; index < end; index++, oldIndex++) {
        if (!same(from[oldIndex], to[index])) visit(from[oldIndex], to[index], [...path, index]);
      }
    };
    for (const gap of keyOf ? align(from.map(keyOf), to.map(keyOf)) : align(from, to)) {
      visitPairsUntil(gap.to);
      let [oldEnd, end] = [gap.from + gap.removed, gap.to + gap.inserted];
      if (!keyOf && gap.removed === gap.inserted) continue;
      // A computed store may build every item anew.
      const hasPair = (): boolean => oldIndex < oldEnd && index < end;
      for (; hasPair() && isEqual(from[oldIndex], to[index]); index++) oldIndex++;
      for (; hasPair() && isEqual(from[oldEnd - 1], to[end - 1]); end--) oldEnd--;
      patches.push({ path, splice: [index, oldEnd - oldIndex, to.slice(index, end)] });
      [oldIndex, index] = [gap.from + gap.removed, gap.to + gap.inserted];
    }
    visitPairsUntil(to.length);
  };

  visit(before, after, []);
  return patches;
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
export function applyPatches(root: unknown, patches: unknown): unknown {
  const editor = new Editor(root);
  if (!Array.isArray(patches)) throw malformed('patches');
  for (const patch of patches as Patch[]) {
    if (!fits(patch, editor.root)) throw malformed('patches');
    const { path, splice } = patch;
    if (splice) {
      const [at, removed, inserted] = splice;
      const items = editor.open(path) as unknown[];
      // Spreading a long list into `splice` would overflow the stack.
      for (const item of inserted.concat(items.splice(at).slice(removed))) items.push(item);
    } else editor.set(path, 'value' in patch ? patch.value : ABSENT);
  }
  return editor.root;
}

function fits(patch: Patch, root: unknown): boolean {
  if (!isObject(patch) || !Array.isArray(patch.path) || patch.path.length > MAX_DEPTH) return false;
  const { path, splice } = patch;
  if (splice) {
    const items = findIn(root, path);
    if (!Array.isArray(items) || !Array.isArray(splice)) return false;
    const [at, removed, inserted] = splice;
    return [at, removed].every(isCount) && at + removed <= items.length && Array.isArray(inserted);
  }
  if (!path.length) return true;
  const [parent, key] = [findIn(root, path.slice(0, -1)), path.at(-1)];
  if (Array.isArray(parent)) return isCount(key) && (key as number) < parent.length;
  return kindOf(parent) === 'map' || (kindOf(parent) === 'object' && typeof key === 'string');
}
