import { accessorOf } from '../data/containers';
import { isObject } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { createNode, type GraphNode } from '../graph/node';
import { read } from '../graph/read';
import { resolve, runtime } from '../graph/runtime';
import { catchUp, childPlace } from './follow';
import { dataAt, keysOf, PerRead, type Aspect, type Place } from './place';

/** Shared by their readers while they are live, and otherwise held by those readers alone. */
const liveNodes = /* @__PURE__ */ new PerRead<GraphNode<unknown[]>>();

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
  nodes: Map<unknown, GraphNode<unknown[]>>,
): GraphNode<unknown[]> {
  const compute = (): unknown[] => {
    place.tree.source.store().get();
    catchUp(place.tree);
    return outcomeOf(place, aspect, key);
  };
  const node = createNode<unknown[]>([], compute, { equals: shallowEqual });
  node.start = (live) => {
    nodes.set(key, live);
    return () => nodes.get(key) === live && nodes.delete(key);
  };
  return resolve(node);
}

/** A list whose items change exactly when a reader of this aspect must run again. */
export function outcomeOf(place: Place, aspect: Aspect, key: unknown): unknown[] {
  const { value, tree } = place;
  if (aspect === 'whole') return [value, tree.lastEdit];
  if (aspect === 'size') return [(value as Set<unknown>).size];
  // An edit of a Set's member changes the member, but not its place.
  if (aspect === 'keys') {
    const keys = keysOf(value);
    return place.shape === 'set' ? keys.map((key) => childPlace(place, key) ?? key) : keys;
  }
  const isThere =
    value instanceof Map || value instanceof Set
      ? value.has(key)
      : Object.hasOwn(value, key as PropertyKey);
  if (aspect === 'has') return [isThere];
  const data = childPlace(place, key) ?? accessorOf(value, key)?.get ?? dataAt(value, key);
  // An object with no view may be what an edit in place changed.
  return [data, isObject(data) && !place.children.has(key) && tree.lastEdit];
}
