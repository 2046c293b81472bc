import { accessorOf, putChild, removeChild, shallowCopy } from '../../data/containers';
import { same, type Dictionary } from '../../data/plain';
import { PLAIN, plainOf } from '../../data/unwrap';
import { batch } from '../../runtime/graph/flush';
import { storeError } from '../../runtime/graph/node';
import { untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { updateTree, childNode, nodeInTree, createTrees } from './update-tree';
import { unwrapWritesTo } from './unwrap-writes';
import { handlerFor, type Method } from './methods';
import {
  dataAt,
  containerKindOf,
  type Markers,
  type ViewNode,
  type ViewSource,
  type Tree,
} from './view-node';
import { viewsGivenToObserver } from './returned-views';
import { track } from './track';
import { writeError, write } from './write';

/** The view of a whole value, and the function that gives its nodes in the current scope. */
export function createView(source: ViewSource): [view: object, tree: () => Tree] {
  const state = untrack(source.store().get);
  if (state !== undefined && state !== null && !containerKindOf(state)) {
    throw storeError(
      findNode(source.store()),
      'holds no object, array, Map or Set that a view could copy. Use the store itself.',
    );
  }
  unwrapWritesTo(findNode(source.store())!);
  const tree = createTrees(source);
  return [createProxy(Array.isArray(state), () => upToDate(tree()).root), tree];
}

function viewOf(node: ViewNode): object {
  const given = viewsGivenToObserver(node.tree);
  node.view ??= createProxy(node.kind === 'array', () =>
    nodeInTree(node, upToDate(node.tree.current())),
  );
  given?.set(node.view, { node, value: node.value, lastEdit: node.tree.lastEdit });
  return node.view;
}

function upToDate(tree: Tree): Tree {
  try {
    updateTree(tree);
  } catch (error) {
    // A tracked read, so that the reader runs again when the store recovers.
    tree.source.store().get();
    throw error;
  }
  return tree;
}

function valueAt(node: ViewNode, key: unknown): unknown {
  track(node, 'value', key);
  return peek(node, key);
}

function peek(node: ViewNode, key: unknown): unknown {
  const child = childNode(node, key);
  return child ? viewOf(child) : dataAt(node.value, key);
}

/** A proxy is told every index as a string. */
function keyIn({ kind }: ViewNode, property: string | symbol): PropertyKey {
  const index = kind === 'array' && typeof property === 'string' ? +property >>> 0 : undefined;
  return String(index) === property && index !== undefined ? index : property;
}

function isMapOrSet({ kind }: ViewNode): boolean {
  return kind === 'map' || kind === 'set';
}

function markerOf({ tree }: ViewNode, property: string | symbol): Markers[string] | undefined {
  const { markers } = tree.source;
  return markers && Object.hasOwn(markers, property) ? markers[property] : undefined;
}

/** The target holds nothing. It only makes `Array.isArray` true, and Node's console show the data. */
function createProxy(isArray: boolean, locate: () => ViewNode): object {
  const target = Object.assign(isArray ? [] : {}, {
    [Symbol.for('nodejs.util.inspect.custom')]: () => plainOf(view),
  });
  const refuse = (): never => {
    throw writeError(locate(), [], 'a view takes assignments alone. Assign a new object instead.');
  };

  const view: object = new Proxy(target, {
    get: (_, property) => get(locate, view, property),
    set(_, property, value) {
      set(locate(), view, property, value);
      return true;
    },
    deleteProperty(_, property) {
      remove(locate(), property);
      return true;
    },
    has(_, property) {
      const node = locate();
      if (markerOf(node, property)) return true;
      if (!isMapOrSet(node)) track(node, 'has', keyIn(node, property));
      return property in node.value || (isArray && property === 'length');
    },
    ownKeys() {
      const node = locate();
      track(node, 'keys');
      // The language insists on an array's length, even if the store holds no array just now.
      return [...new Set([...Reflect.ownKeys(node.value), ...(isArray ? ['length'] : [])])];
    },
    getOwnPropertyDescriptor(_, property) {
      const node = locate();
      if (isArray && property === 'length') {
        return { value: dataAt(node.value, property), writable: true };
      }
      return describe(node, view, property);
    },
    getPrototypeOf: () => Object.getPrototypeOf(locate().value),
    defineProperty: refuse,
    setPrototypeOf: refuse,
    preventExtensions: refuse,
  });
  return view;
}

function get(locate: () => ViewNode, view: object, property: string | symbol): unknown {
  const node = locate();
  const { value } = node;
  const plain = (): object => {
    track(node, 'whole');
    return node.value;
  };
  if (property === PLAIN) {
    // Of all the nodes that hold this data, it is this one that may be about to move.
    node.tree.nodes.set(value, node);
    return plain();
  }
  const marker = markerOf(node, property);
  if (marker) return marker(view, plain);

  const key = keyIn(node, property);
  const isOwn = Object.hasOwn(value, key);
  // Keys are data: neither of these leads to a prototype.
  const isHidden = !isOwn && (key === '__proto__' || key === 'constructor');
  if (isMapOrSet(node) || (node.kind === 'array' && !isOwn && key in value)) {
    if (key === 'size') track(node, 'size');
    return isHidden ? undefined : builtIn(locate, view, key);
  }
  const data = valueAt(node, key);
  if (isHidden) return undefined;
  const accessor = accessorOf(value, key);
  if (accessor) return accessor.get?.call(view);
  return isOwn ? data : (data ?? (value as Dictionary)[key]);
}

function builtIn(locate: () => ViewNode, view: object, key: PropertyKey): unknown {
  const owner = locate();
  const found = (owner.value as Dictionary)[key];
  if (typeof found !== 'function') return found;
  // A framework's proxy answers with methods of its own, which would go past the view.
  const native = (Object.getPrototypeOf(owner.value)[key] ?? found) as Method;
  const handler = handlerFor(owner, key, native);
  if (!handler) return native;
  return (...args: unknown[]) => {
    const node = locate();
    return handler({ node, view, native, args, viewOf, valueAt: (at) => valueAt(node, at) });
  };
}

/** `Object.keys` asks this of each key, so it must not depend on the value. */
function describe(
  node: ViewNode,
  view: object,
  property: string | symbol,
): PropertyDescriptor | undefined {
  if (isMapOrSet(node)) return undefined;
  const key = keyIn(node, property);
  track(node, 'has', key);
  const descriptor = Object.getOwnPropertyDescriptor(node.value, key);
  if (!descriptor) return undefined;
  const content =
    'value' in descriptor
      ? { value: peek(node, key), writable: true }
      : { get: descriptor.get?.bind(view), set: descriptor.set?.bind(view) };
  return { ...content, enumerable: descriptor.enumerable, configurable: true };
}

function set(node: ViewNode, view: object, property: string | symbol, given: unknown): void {
  const key = keyIn(node, property);
  if (isMapOrSet(node))
    throw writeError(node, [key], 'a Map or a Set has methods for that. Use them.');
  const accessor = accessorOf(node.value, key);
  if (accessor) {
    if (!accessor.set) throw writeError(node, [key], 'it has only a getter. Write what it reads.');
    return batch(() => untrack(() => accessor.set!.call(view, given)));
  }
  write(node, [key], (value, toData) => {
    const data = toData(given);
    if (Object.hasOwn(value, key) && same(dataAt(value, key), data)) return undefined;
    const copy = shallowCopy(value);
    putChild(copy, key, data);
    return copy;
  });
}

function remove(node: ViewNode, property: string | symbol): void {
  const key = keyIn(node, property);
  write(node, [key], (value) => {
    if (isMapOrSet(node) || !Object.hasOwn(value, key)) return undefined;
    const copy = shallowCopy(value);
    removeChild(copy, key);
    return copy;
  });
}
