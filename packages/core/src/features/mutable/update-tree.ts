// Keeps the nodes in step with the store. It happens on use, so a view subscribes to nothing.

import { perScope } from '../../runtime/graph/per-scope';
import { resolve, untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { unwrapWritesTo } from './unwrap-writes';
import {
  createViewNode,
  dataAt,
  childKeysOf,
  detach,
  containerKindOf,
  topOf,
  type ViewNode,
  type ViewSource,
  type Tree,
} from './view-node';
import { matchChildren } from './match-children';

/** Returns the function that gives the current scope's tree. */
export function createTrees(source: ViewSource): () => Tree {
  const current = perScope((): Tree => {
    const tree = { source, state: undefined, lastEdit: 0, nodes: new WeakMap(), current } as Tree;
    tree.root = createViewNode(tree, {});
    return tree;
  });
  return current;
}

/** `live` is for writes, which apply to the current value whatever is shown. */
export function updateTree(tree: Tree, live?: boolean): void {
  const { source, root } = tree;
  const store = source.store();
  const state = untrack((!live && source.shown) || store.get);
  const lastEdit = resolve(findNode(store)!).editedAt;
  const edited = lastEdit !== tree.lastEdit;
  if (state === tree.state && !edited) return;
  // Here, because an adapter's view may have moved on to another store.
  unwrapWritesTo(findNode(store)!);
  tree.state = state;
  tree.lastEdit = lastEdit;
  const kind = containerKindOf(state);
  root.kind = kind ?? 'object';
  untrack(() => updateNode(root, kind ? (state as object) : {}, edited));
}

/** Makes `node` stand for `value`. After an edit in place, the same object proves nothing. */
export function updateNode(node: ViewNode, value: object, edited?: boolean): void {
  const { tree, children, value: before } = node;
  if (value === before && !edited) return;
  node.value = value;
  tree.nodes.set(value, node);
  tree.source.onChange?.(node);

  const keys = edited
    ? new Set([...children.keys(), ...childKeysOf(value)])
    : changedKeys(before, value);
  const displaced: ViewNode[] = [];
  for (const key of keys) {
    const child = children.get(key);
    if (!child) continue;
    if (dataAt(value, key) === child.value) updateNode(child, child.value, edited);
    else {
      displaced.push(child);
      detach(child);
      tree.nodes.set(child.value, child);
    }
  }

  // What moved here, or came back with an undo or a rollback.
  for (const key of keys) reattach(node, key, edited);
  if (value === node.written) followSwap(node, keys);

  const missing = displaced.filter((child) => !child.parent);
  if (!missing.length || value === node.written) return;
  const newKeyOf = matchChildren(node, before);
  for (const child of missing) {
    const key = newKeyOf(child);
    const data = dataAt(value, key);
    if (!child.parent && !children.has(key) && containerKindOf(data) === child.kind) {
      attach(child, node, key, data as object, edited);
    }
  }
}

/** The node of what `parent` has at `key`, if that has a view. */
export function childNode(parent: ViewNode, key: unknown): ViewNode | undefined {
  const known = parent.children.get(key);
  if (known) return known;
  const data = dataAt(parent.value, key) as object;
  if (!containerKindOf(data)) return undefined;
  return reattach(parent, key) ?? attach(createViewNode(parent.tree, data), parent, key, data);
}

/** The node at the same path in the current scope, for a view that was taken in another. */
export function nodeInTree(node: ViewNode, tree: Tree): ViewNode {
  if (node.tree === tree || topOf(node) !== node.tree.root) return node;
  if (!node.parent) return tree.root;
  return childNode(nodeInTree(node.parent, tree), node.key) ?? createViewNode(tree, {});
}

/** A swap is two writes. The first puts an object under a second key, where it stays in the next. */
function followSwap(parent: ViewNode, changed: Iterable<unknown>): void {
  const { tree, value, children, duplicated } = parent;
  parent.duplicated = undefined;
  if (duplicated) {
    const [node, key] = duplicated;
    if (!node.parent && dataAt(value, key) === node.value) {
      if (children.has(key)) detach(children.get(key)!);
      attach(node, parent, key, node.value);
    }
  }
  for (const key of changed) {
    const node = tree.nodes.get(dataAt(value, key) as object);
    if (node?.parent === parent && node.key !== key) parent.duplicated = [node, key];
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

/** Puts back the node that stood for what is at a vacant key, unless it is in use elsewhere. */
function reattach(parent: ViewNode, key: unknown, edited?: boolean): ViewNode | undefined {
  if (parent.children.has(key)) return undefined;
  const { root, nodes } = parent.tree;
  const data = dataAt(parent.value, key) as object;
  const node = nodes.get(data);
  if (!node || topOf(node) === root) return undefined;
  const isFree = node.parent ? topOf(parent) === root : topOf(parent) !== node;
  return isFree ? attach(node, parent, key, data, edited) : undefined;
}

function attach(
  node: ViewNode,
  parent: ViewNode,
  key: unknown,
  data: object,
  edited?: boolean,
): ViewNode {
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent)
    ancestor.hasLostDescendant = true;
  detach(node);
  node.parent = parent;
  parent.children.set((node.key = key), node);
  parent.tree.nodes.set(data, node);
  updateNode(node, data, edited);
  reattachDescendants(node);
  return node;
}

function reattachDescendants(node: ViewNode): void {
  if (!node.hasLostDescendant) return;
  node.hasLostDescendant = false;
  for (const key of childKeysOf(node.value)) reattach(node, key);
  node.children.forEach(reattachDescendants);
}
