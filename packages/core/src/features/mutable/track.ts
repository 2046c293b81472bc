import { accessorOf } from '../../data/containers';
import { isObject, same } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import { createNode } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { resolve, runtime } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { catchUp, childPlace } from './follow';
import { dataAt, keysOf, PerRead, type Aspect, type Place } from './place';

/** Shared by their readers while they are live, and otherwise held by those readers alone. */
const liveNodes = /* @__PURE__ */ new PerRead<GraphNode>();

/** Makes whatever is running depend on one aspect of `place`. */
export function track(place: Place, aspect: Aspect, key?: unknown): void {
  place.tree.source.onRead?.(place, aspect, key);
  if (!runtime.observer) return;
  const nodes = liveNodes.of(place, aspect);
  read(nodes.get(key) ?? createReadNode(place, aspect, key, nodes));
}

function createReadNode(
  place: Place,
  aspect: Aspect,
  key: unknown,
  nodes: Map<unknown, GraphNode>,
): GraphNode {
  const compute = (): unknown => {
    place.tree.source.store().get();
    catchUp(place.tree);
    return outcomeOf(place, aspect, key);
  };
  const node = createNode<unknown>(undefined, compute, { equals: sameOutcome });
  node.start = (live) => {
    nodes.set(key, live);
    return () => nodes.get(key) === live && nodes.delete(key);
  };
  return resolve(node);
}

/** What changes, as `sameOutcome` sees it, exactly when a reader of this aspect must run again. */
export function outcomeOf(place: Place, aspect: Aspect, key: unknown): unknown {
  const { value, tree } = place;
  switch (aspect) {
    case 'value': {
      const child = childPlace(place, key);
      if (child) return child;
      const data = accessorOf(value, key)?.get ?? dataAt(value, key);
      // An object with no view may be what an edit in place changed.
      return isObject(data) ? [data, tree.lastEdit] : data;
    }
    case 'has':
      return place.shape === 'map' || place.shape === 'set'
        ? (value as Set<unknown>).has(key)
        : Object.hasOwn(value, key as PropertyKey);
    case 'keys':
      // An edit of a Set's member changes the member, but not its place.
      return place.shape === 'set'
        ? keysOf(value).map((member) => childPlace(place, member) ?? member)
        : keysOf(value);
    case 'size':
      return (value as Set<unknown>).size;
    case 'whole':
      return [value, tree.lastEdit];
  }
}

export function sameOutcome(a: unknown, b: unknown): boolean {
  return same(a, b) || (Array.isArray(a) && shallowEqual(a, b));
}
