// A view stands for an object, but a store replaces its objects with each write. A place is what
// lasts: one object of the state, through its copies and its moves.

import { accessorOf, childOf, kindOf } from '../../data/containers';
import type { Readable } from '../../runtime/store/types';

export type Shape = 'object' | 'array' | 'map' | 'set';

/** What a read depends on: a key's value, its presence, the keys, their number, or all within. */
export type Aspect = 'value' | 'has' | 'keys' | 'size' | 'whole';

/** What a view is a view of. */
export interface Source {
  store(): Readable<unknown>;
  /** Absent for a view that only reads. */
  set?: ((value: unknown) => void) | undefined;
  /** What reads show, if not the store's current value. */
  shown?(): unknown;
  onRead?(place: Place, aspect: Aspect, key: unknown): void;
  onChange?(place: Place): void;
  /** Called after each write through the view, also one that the store refused. */
  onWrite?(place: Place, key: unknown): void;
  markers?: Markers | undefined;
}

/**
 * Keys that a framework reads to learn what an object is, with the answers. `plain` gives the data
 * behind the view, and makes the reader depend on all of it.
 */
export type Markers = Record<PropertyKey, (view: object, plain: () => object) => unknown>;

/** The places of one view within one scope. */
export interface Tree {
  source: Source;
  root: Place;
  /** The store's value when the places were last brought up to date. */
  state: unknown;
  lastEdit: number;
  /** For each object, the place that last stood for it. */
  places: WeakMap<object, Place>;
  /** The tree of the same view in the current scope. */
  current(): Tree;
}

export interface Place {
  tree: Tree;
  /** Absent on the root, and on an object that has left the state. */
  parent: Place | undefined;
  /** A property name, an index, a Map's key, or in a Set the member itself. */
  key: unknown;
  value: object;
  shape: Shape;
  /** Only those that have been asked for. */
  children: Map<unknown, Place>;
  view?: object;
  /** The copy that is being written through the view: whatever it lacks was removed, not edited. */
  written?: object | undefined;
  /** A child that the last write through the view put under a second key. */
  doubled?: [child: Place, key: unknown] | undefined;
  /** While it was out of the state, a place within it was put to use elsewhere. */
  hasLent?: boolean;
}

/** Nothing for what is handed out as it is: a primitive, a Date, an object that cannot be copied. */
export function shapeOf(value: unknown): Shape | undefined {
  const kind = kindOf(value);
  if (kind === 'leaf' || kind === 'date') return undefined;
  return kind === 'instance' ? 'object' : kind;
}

export function createPlace(tree: Tree, value: object): Place {
  const shape = shapeOf(value)!;
  return { tree, parent: undefined, key: undefined, value, shape, children: new Map() };
}

/** Runs no getter. */
export function dataAt(container: object, key: unknown): unknown {
  if (typeof key === 'number' && Array.isArray(container)) return container[key];
  if (container instanceof Set) return container.has(key) ? key : undefined;
  return accessorOf(container, key) ? undefined : childOf(container, key);
}

export function keysOf(container: object): unknown[] {
  return container instanceof Map || container instanceof Set
    ? [...container.keys()]
    : Reflect.ownKeys(container);
}

/** As `keysOf`, but an array has its indexes alone, as numbers. */
export function childKeysOf(container: object): Iterable<unknown> {
  return Array.isArray(container) ? container.keys() : keysOf(container);
}

/** The root, unless the place is within something that has left the state. */
export function topOf(place: Place): Place {
  while (place.parent) place = place.parent;
  return place;
}

export function detach(place: Place): void {
  place.parent?.children.delete(place.key);
  place.parent = undefined;
}

/** Something kept for each thing that can be read of a place. */
export class PerRead<T> {
  private readonly byPlace = new WeakMap<Place, Partial<Record<Aspect, Map<unknown, T>>>>();

  of(place: Place, aspect: Aspect): Map<unknown, T> {
    let aspects = this.byPlace.get(place);
    if (!aspects) this.byPlace.set(place, (aspects = {}));
    return (aspects[aspect] ??= new Map());
  }

  all(place: Place): Map<unknown, T>[] {
    return Object.values(this.byPlace.get(place) ?? {});
  }
}
