import { putChild, shallowCopy } from '../../data/containers';
import { refill } from '../../data/contents';
import { isSet } from '../../data/kind';
import { formatPath, type Path } from '../../data/path';
import { unwrap } from '../../data/unwrap';
import { batch } from '../../runtime/graph/flush';
import { storeError } from '../../runtime/graph/node';
import { untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { withCause } from '../../writes/cause';
import { updateNode, updateTree, childNode } from './update-tree';
import { childKeysOf, dataAt, topOf, type ViewNode } from './view-node';

/** Gives the changed copy of `value`, or nothing for no change. New data goes through `toData`. */
export type CopyWithChange<T> = (
  value: T,
  toData: (given: unknown) => unknown,
) => T | false | undefined;

/** Makes one immutable update. `below` is the key that it changes, if it is only one. */
export function write<T extends object>(
  node: ViewNode,
  below: Path,
  change: CopyWithChange<T>,
): void {
  const { tree } = node;
  if (!tree.source.set) throw writeError(node, below, 'this view only reads. Write to the store.');

  const update = (): void => {
    updateTree(tree, true);
    if (node === tree.root && node.value !== tree.state) {
      throw writeError(node, below, 'it holds no object now. Put one there with set().');
    }
    const copies = new Set<unknown>();
    const copy = change(node.value as T, (given) => unwrap(given, copies));
    if (!copy) return;
    // Unwrapping a view may have brought back what is shown.
    updateTree(tree, true);
    node.written = copy;
    try {
      replace(node, copy, below);
      if (copies.size) reattachWithin(node, copies);
    } finally {
      node.written = undefined;
      tree.source.onWrite?.(node, below[0]);
    }
  };
  batch(() => untrack(update));
}

export function writeError(node: ViewNode, below: Path, problem: string): Error {
  const definition = findNode(node.tree.source.store());
  return storeError(
    definition,
    `cannot write ${formatPath(pathOf(node, below))}, because ${problem}`,
  );
}

function replace(node: ViewNode, copy: object, below: Path): void {
  const { tree } = node;
  let to = copy;
  for (let step = node; step.parent; step = step.parent) {
    tree.nodes.set(to, step);
    to = withChild(step.parent.value, step.key, to);
  }
  // An object that has left the state can be edited and put back. The store is not written.
  const top = topOf(node);
  if (top !== tree.root) return updateNode(top, to);
  const path = { keys: pathOf(node, below), from: top.value, to };
  withCause({ path, inPlace: false }, () => tree.source.set!(to));
  updateTree(tree, true);
}

function withChild(container: object, key: unknown, child: object): object {
  const copy = shallowCopy(container);
  if (isSet(copy)) {
    return refill(copy, { values: [...copy].map((member) => (member === key ? child : member)) });
  }
  putChild(copy, key, child);
  return copy;
}

/** A path ends at a Set, whose members have no keys. */
function pathOf(node: ViewNode, below: Path): Path {
  const keys = node.kind === 'set' ? [] : below;
  return node.parent ? pathOf(node.parent, [node.key, ...keys]) : keys;
}

/** After `state.list = state.list.filter(…)`, the items' views belong to the new list. */
function reattachWithin(node: ViewNode, copies: Set<unknown>): void {
  const { value, tree } = node;
  for (const key of childKeysOf(value)) {
    const data = dataAt(value, key);
    if (copies.delete(data)) reattachWithin(childNode(node, key)!, copies);
    else if (tree.nodes.has(data as object)) childNode(node, key);
  }
}
