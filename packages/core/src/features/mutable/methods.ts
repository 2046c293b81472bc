// The built-in methods that a proxy cannot serve key by key: those of Maps and Sets, and those of
// arrays that write or that compare by identity.

import { shallowCopy } from '../../data/containers';
import { isObject, isPlainObject, same } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import { plainOf } from '../../data/unwrap';
import { untrack } from '../../runtime/graph/runtime';
import { childNode } from './update-tree';
import { createViewNode, keysOf, containerKindOf, topOf, type ViewNode } from './view-node';
import { track } from './track';
import { write } from './write';

export type Method = (...args: unknown[]) => unknown;

/** One call of a built-in method on a view. */
export interface Call {
  node: ViewNode;
  view: object;
  native: Method;
  args: unknown[];
  /** Reads one key, as the view would. */
  valueAt(key: unknown): unknown;
  viewOf(node: ViewNode): object;
}

type Handler = (call: Call) => unknown;
type MapOrSet = Map<unknown, unknown> | Set<unknown>;

/** Nothing if the method works on the view as it is. */
export function handlerFor(
  node: ViewNode,
  name: PropertyKey,
  native: unknown,
): Handler | undefined {
  const { kind } = node;
  if (kind === 'object' || name in Object.prototype) return undefined;
  if (native !== Reflect.get(builtInPrototypeOf(node.value), name)) return undefined;
  return kind === 'array' ? ARRAY_HANDLERS[name] : (MAP_AND_SET_HANDLERS[name] ?? readAll);
}

/** `Array.prototype`, `Map.prototype` or `Set.prototype` of the container's own realm. */
function builtInPrototypeOf(container: object): object {
  while (!isPlainObject(container)) container = Object.getPrototypeOf(container);
  return container;
}

const ARRAY_HANDLERS: Record<PropertyKey, Handler> = {
  push: editArray,
  unshift: editArray,
  pop: (call) => viewOfRemoved(call, editArray(call)),
  shift: (call) => viewOfRemoved(call, editArray(call)),
  splice: (call) => (editArray(call) as unknown[]).map((item) => viewOfRemoved(call, item)),
  sort: rearrange,
  reverse: rearrange,
  fill: rearrange,
  copyWithin: rearrange,
  includes: search,
  indexOf: search,
  lastIndexOf: search,
};

function editArray({ node, native, args }: Call): unknown {
  let result: unknown;
  write<unknown[]>(node, [], (items, toData) => {
    const copy = items.slice();
    result = native.apply(copy, args.map(toData));
    return !shallowEqual(items, copy) && copy;
  });
  return result;
}

function rearrange(call: Call): object {
  editArray(call);
  return call.view;
}

/** The item itself belongs to earlier values, which an edit of it would change. */
function viewOfRemoved({ node: { tree }, viewOf }: Call, item: unknown): unknown {
  if (!containerKindOf(item)) return item;
  const known = tree.nodes.get(item as object);
  if (known && topOf(known) !== tree.root) return viewOf(known);
  const node = createViewNode(tree, item as object);
  tree.nodes.set(node.value, node);
  return viewOf(node);
}

/** Finds an object by its view or by its data. */
function search({ node, view, native, args: [wanted, ...rest] }: Call): unknown {
  const items = [...(view as unknown[])];
  if (isObject(wanted) && !items.includes(wanted)) {
    const index = (node.value as unknown[]).indexOf(untrack(() => plainOf(wanted)));
    if (index >= 0) wanted = items[index];
  }
  return native.call(items, wanted, ...rest);
}

const MAP_AND_SET_HANDLERS: Record<PropertyKey, Handler> = {
  get: ({ valueAt, args }) => valueAt(plainOf(args[0])),
  has({ node, args }) {
    const key = plainOf(args[0]);
    track(node, 'has', key);
    return (node.value as MapOrSet).has(key);
  },
  keys(call) {
    if (call.node.kind === 'set') return readAll(call);
    track(call.node, 'keys');
    return (call.node.value as MapOrSet).keys();
  },
  forEach({ view, args: [visit, thisArg] }) {
    for (const [key, value] of (view as MapOrSet).entries()) {
      (visit as Method).call(thisArg, value, key, view);
    }
  },
  set({ node, view, args }) {
    const key = untrack(() => plainOf(args[0]));
    write<Map<unknown, unknown>>(node, [key], (map, toData) => {
      const value = toData(args[1]);
      return !(map.has(key) && same(map.get(key), value)) && shallowCopy(map).set(key, value);
    });
    return view;
  },
  add({ node, view, args }) {
    write<Set<unknown>>(node, [], (set, toData) => {
      const member = toData(args[0]);
      return !set.has(member) && shallowCopy(set).add(member);
    });
    return view;
  },
  delete({ node, args }) {
    const key = untrack(() => plainOf(args[0]));
    let wasThere = false;
    write<MapOrSet>(node, [key], (container) => {
      if (!(wasThere = container.has(key))) return undefined;
      const copy = shallowCopy(container);
      copy.delete(key);
      return copy;
    });
    return wasThere;
  },
  clear({ node }) {
    write<MapOrSet>(node, [], (container) => {
      if (!container.size) return undefined;
      const copy = shallowCopy(container);
      copy.clear();
      return copy;
    });
  },
  getOrInsert: (call) => getOrInsert(call, () => call.args[1]),
  getOrInsertComputed: (call) => getOrInsert(call, call.args[1] as Method),
};

function getOrInsert({ view, args: [key] }: Call, create: Method): unknown {
  const map = view as Map<unknown, unknown>;
  if (!map.has(key)) map.set(key, create(key));
  return map.get(key);
}

/** Runs the method on a real Map or Set of the views. */
function readAll(call: Call): unknown {
  const { node, native, args, valueAt } = call;
  track(node, 'keys');
  const keys = keysOf(node.value);
  const shown =
    node.kind === 'set'
      ? new Set(keys.map((key) => showMember(call, key)))
      : new Map(keys.map((key) => [key, valueAt(key)]));
  return native.apply(shown, args);
}

function showMember({ node, viewOf }: Call, member: unknown): unknown {
  const child = childNode(node, member);
  return child ? viewOf(child) : member;
}
