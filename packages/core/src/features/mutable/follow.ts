// Keeps the places in step with the store. It happens on use, so a view subscribes to nothing.

import { lastEditOf } from '../../runtime/graph/edits';
import { perScope } from '../../runtime/graph/per-scope';
import { resolve, untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { keepViewsOut } from './keep-out';
import {
  createPlace,
  dataAt,
  childKeysOf,
  detach,
  shapeOf,
  topOf,
  type Place,
  type Source,
  type Tree,
} from './place';
import { successorsIn } from './successors';

/** Returns the function that gives the current scope's tree. */
export function createTrees(source: Source): () => Tree {
  const current = perScope((): Tree => {
    const tree = { source, state: undefined, lastEdit: 0, places: new WeakMap(), current } as Tree;
    tree.root = createPlace(tree, {});
    return tree;
  });
  return current;
}

/** `live` is for writes, which apply to the current value whatever is shown. */
export function catchUp(tree: Tree, live?: boolean): void {
  const { source, root } = tree;
  const store = source.store();
  const state = untrack((!live && source.shown) || store.get);
  const lastEdit = lastEditOf(resolve(findNode(store)!));
  const edited = lastEdit !== tree.lastEdit;
  if (state === tree.state && !edited) return;
  // Here, because an adapter's view may have moved on to another store.
  keepViewsOut(findNode(store)!);
  tree.state = state;
  tree.lastEdit = lastEdit;
  const shape = shapeOf(state);
  root.shape = shape ?? 'object';
  untrack(() => advance(root, shape ? (state as object) : {}, edited));
}

/** Makes `place` stand for `value`. After an edit in place, the same object proves nothing. */
export function advance(place: Place, value: object, edited?: boolean): void {
  const { tree, children, value: before } = place;
  if (value === before && !edited) return;
  place.value = value;
  tree.places.set(value, place);
  tree.source.onChange?.(place);

  const keys = edited
    ? new Set([...children.keys(), ...childKeysOf(value)])
    : changedKeys(before, value);
  const displaced: Place[] = [];
  for (const key of keys) {
    const child = children.get(key);
    if (!child) continue;
    if (dataAt(value, key) === child.value) advance(child, child.value, edited);
    else {
      displaced.push(child);
      detach(child);
      tree.places.set(child.value, child);
    }
  }

  // What moved here, or came back with an undo or a rollback.
  for (const key of keys) reclaim(place, key, edited);
  if (value === place.written) followSwap(place, keys);

  const missing = displaced.filter((child) => !child.parent);
  if (!missing.length || value === place.written) return;
  const keyOfSuccessor = successorsIn(place, before);
  for (const child of missing) {
    const key = keyOfSuccessor(child);
    const data = dataAt(value, key);
    if (!child.parent && !children.has(key) && shapeOf(data) === child.shape) {
      attach(child, place, key, data as object, edited);
    }
  }
}

/** The place of what `parent` has at `key`, if that has a view. */
export function childPlace(parent: Place, key: unknown): Place | undefined {
  const known = parent.children.get(key);
  if (known) return known;
  const data = dataAt(parent.value, key) as object;
  if (!shapeOf(data)) return undefined;
  return reclaim(parent, key) ?? attach(createPlace(parent.tree, data), parent, key, data);
}

/** The place at the same path in the current scope, for a view that was taken in another. */
export function counterpart(place: Place, tree: Tree): Place {
  if (place.tree === tree || topOf(place) !== place.tree.root) return place;
  if (!place.parent) return tree.root;
  return childPlace(counterpart(place.parent, tree), place.key) ?? createPlace(tree, {});
}

/** A swap is two writes. The first puts an object under a second key, where it stays in the next. */
function followSwap(parent: Place, changed: Iterable<unknown>): void {
  const { tree, value, children, doubled } = parent;
  parent.doubled = undefined;
  if (doubled) {
    const [place, key] = doubled;
    if (!place.parent && dataAt(value, key) === place.value) {
      if (children.has(key)) detach(children.get(key)!);
      attach(place, parent, key, place.value);
    }
  }
  for (const key of changed) {
    const place = tree.places.get(dataAt(value, key) as object);
    if (place?.parent === parent && place.key !== key) parent.doubled = [place, key];
  }
}

/** The keys at which two containers differ. */
function changedKeys(before: object, after: object): Iterable<unknown> {
  if (!Array.isArray(before) || !Array.isArray(after)) {
    const keys = new Set([...childKeysOf(before), ...childKeysOf(after)]);
    return [...keys].filter((key) => dataAt(before, key) !== dataAt(after, key));
  }
  const indexes: number[] = [];
  for (let index = 0, end = Math.max(before.length, after.length); index < end; index++) {
    if (before[index] !== after[index]) indexes.push(index);
  }
  return indexes;
}

/** Puts back the place that stood for what is at a vacant key, unless it is in use elsewhere. */
function reclaim(parent: Place, key: unknown, edited?: boolean): Place | undefined {
  if (parent.children.has(key)) return undefined;
  const { root, places } = parent.tree;
  const data = dataAt(parent.value, key) as object;
  const place = places.get(data);
  if (!place || topOf(place) === root) return undefined;
  const isFree = place.parent ? topOf(parent) === root : topOf(parent) !== place;
  return isFree ? attach(place, parent, key, data, edited) : undefined;
}

function attach(place: Place, parent: Place, key: unknown, data: object, edited?: boolean): Place {
  for (let loser = place.parent; loser; loser = loser.parent) loser.hasLent = true;
  detach(place);
  place.parent = parent;
  parent.children.set((place.key = key), place);
  parent.tree.places.set(data, place);
  advance(place, data, edited);
  takeBackLent(place);
  return place;
}

function takeBackLent(place: Place): void {
  if (!place.hasLent) return;
  place.hasLent = false;
  for (const key of childKeysOf(place.value)) reclaim(place, key);
  place.children.forEach(takeBackLent);
}
