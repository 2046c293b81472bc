import { accessorOf } from '../../data/containers';
import { isObject, same } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import { createNode } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { resolve, runtime } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { updateTree, childNode } from './update-tree';
import { dataAt, keysOf, PerRead, type ReadKind, type ViewNode } from './view-node';

/** Shared by their readers while they are live, and otherwise held by those readers alone. */
const liveNodes = /* @__PURE__ */ new PerRead<GraphNode>();

/** Makes whatever is running depend on one read of `node`. */
export function track(node: ViewNode, readKind: ReadKind, key?: unknown): void {
  node.tree.source.onRead?.(node, readKind, key);
  if (!runtime.observer) return;
  const live = liveNodes.of(node, readKind);
  read(live.get(key) ?? createReadNode(node, readKind, key, live));
}

function createReadNode(
  node: ViewNode,
  readKind: ReadKind,
  key: unknown,
  live: Map<unknown, GraphNode>,
): GraphNode {
  const compute = (): unknown => {
    node.tree.source.store().get();
    updateTree(node.tree);
    return resultOfRead(node, readKind, key);
  };
  const definition = createNode<unknown>(undefined, compute, { equals: sameResult });
  definition.start = (current) => {
    live.set(key, current);
    return () => live.get(key) === current && live.delete(key);
  };
  return resolve(definition);
}

/** What changes, as `sameResult` sees it, exactly when a reader must run again. */
export function resultOfRead(node: ViewNode, readKind: ReadKind, key: unknown): unknown {
  const { value, tree } = node;
  switch (readKind) {
    case 'value': {
      const child = childNode(node, key);
      if (child) return child;
      const data = accessorOf(value, key)?.get ?? dataAt(value, key);
      // An object with no view may be what an edit in place changed.
      return isObject(data) ? [data, tree.lastEdit] : data;
    }
    case 'has':
      return node.kind === 'map' || node.kind === 'set'
        ? (value as Set<unknown>).has(key)
        : Object.hasOwn(value, key as PropertyKey);
    case 'keys':
      // An edit of a Set's member changes the member, but not its node.
      return node.kind === 'set'
        ? keysOf(value).map((member) => childNode(node, member) ?? member)
        : keysOf(value);
    case 'size':
      return (value as Set<unknown>).size;
    case 'whole':
      return [value, tree.lastEdit];
  }
}

export function sameResult(a: unknown, b: unknown): boolean {
  return same(a, b) || (Array.isArray(a) && shallowEqual(a, b));
}
