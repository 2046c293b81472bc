// A view stands for an object, but a store replaces its objects with each write. A node is what
// lasts: one object of the state, through its copies and its moves.

import { accessorOf, childOf } from '../../data/containers';
import { isMap, isSet, kindOf } from '../../data/kind';
import type { Readable } from '../../runtime/store/types';

export type ContainerKind = 'object' | 'array' | 'map' | 'set';

/** What a read depends on: a key's value, its presence, the keys, their number, or all within. */
export type ReadKind = 'value' | 'has' | 'keys' | 'size' | 'whole';

/** What a view is a view of. */
export interface ViewSource {
  store(): Readable<unknown>;
  /** Absent for a view that only reads. */
  set?: ((value: unknown) => void) | undefined;
  /** What reads show, if not the store's current value. */
  shown?(): unknown;
  onRead?(node: ViewNode, readKind: ReadKind, key: unknown): void;
  onChange?(node: ViewNode): void;
  /** Called after each write through the view, also one that the store refused. */
  onWrite?(node: ViewNode, key: unknown): void;
  markers?: Markers | undefined;
}

/**
 * Keys that a framework reads to learn what an object is, with the answers. `plain` gives the data
 * behind the view, and makes the reader depend on all of it.
 */
export type Markers = Record<PropertyKey, (view: object, plain: () => object) => unknown>;

/** The nodes of one view within one scope. */
export interface Tree {
  source: ViewSource;
  root: ViewNode;
  /** The store's value when the nodes were last brought up to date. */
  state: unknown;
  lastEdit: number;
  /** For each object, the node that last stood for it. */
  nodes: WeakMap<object, ViewNode>;
  /** The tree of the same view in the current scope. */
  current(): Tree;
}

export interface ViewNode {
  tree: Tree;
  /** Absent on the root, and on an object that has left the state. */
  parent: ViewNode | undefined;
  /** A property name, an index, a Map's key, or in a Set the member itself. */
  key: unknown;
  value: object;
  kind: ContainerKind;
  /** Only those that have been asked for. */
  children: Map<unknown, ViewNode>;
  view?: object | undefined;
  /** The copy that is being written through the view: whatever it lacks was removed, not edited. */
  written?: object | undefined;
  /** A child that the last write through the view put under a second key. */
  duplicated?: [child: ViewNode, key: unknown] | undefined;
  /** While it was out of the state, a node within it was put to use elsewhere. */
  hasLostDescendant?: boolean;
}

/** Nothing for what is handed out as it is: a primitive, a Date, an object that cannot be copied. */
export function containerKindOf(value: unknown): ContainerKind | undefined {
  const kind = kindOf(value);
  if (kind === 'leaf' || kind === 'date') return undefined;
  return kind === 'instance' ? 'object' : kind;
}

export function createViewNode(tree: Tree, value: object): ViewNode {
  const kind = containerKindOf(value)!;
  return { tree, parent: undefined, key: undefined, value, kind, children: new Map() };
}

/** Runs no getter. */
export function dataAt(container: object, key: unknown): unknown {
  if (typeof key === 'number' && Array.isArray(container)) return container[key];
  if (isSet(container)) return container.has(key) ? key : undefined;
  return accessorOf(container, key) ? undefined : childOf(container, key);
}

export function keysOf(container: object): unknown[] {
  return isMap(container) || isSet(container) ? [...container.keys()] : Reflect.ownKeys(container);
}

/** As `keysOf`, but an array has its indexes alone, as numbers. */
export function childKeysOf(container: object): Iterable<unknown> {
  return Array.isArray(container) ? container.keys() : keysOf(container);
}

/** The root, unless the node is within something that has left the state. */
export function topOf(node: ViewNode): ViewNode {
  while (node.parent) node = node.parent;
  return node;
}

export function detach(node: ViewNode): void {
  node.parent?.children.delete(node.key);
  node.parent = undefined;
}

/** Something kept for each thing that can be read of a node. */
export class PerRead<T> {
  private readonly byNode = new WeakMap<ViewNode, Partial<Record<ReadKind, Map<unknown, T>>>>();

  of(node: ViewNode, readKind: ReadKind): Map<unknown, T> {
    let byRead = this.byNode.get(node);
    if (!byRead) this.byNode.set(node, (byRead = {}));
    return (byRead[readKind] ??= new Map());
  }

  all(node: ViewNode): Map<unknown, T>[] {
    return Object.values(this.byNode.get(node) ?? {});
  }
}
