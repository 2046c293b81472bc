import { accessorOf, putChild, removeChild, shallowCopy } from '../../data/containers';
import { same, type Dictionary } from '../../data/plain';
import { PLAIN, plainOf } from '../../data/unwrap';
import { batch } from '../../runtime/graph/flush';
import { storeError } from '../../runtime/graph/node';
import { untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { catchUp, childPlace, counterpart, createTrees } from './follow';
import { keepViewsOut } from './keep-out';
import { handlerFor, type Method } from './methods';
import { dataAt, shapeOf, type Markers, type Place, type Source, type Tree } from './place';
import { track } from './track';
import { refusal, write } from './write';

/** The view of a whole value, and the function that gives its places in the current scope. */
export function createView(source: Source): [view: object, tree: () => Tree] {
  const state = untrack(source.store().get);
  if (state !== undefined && state !== null && !shapeOf(state)) {
    throw storeError(
      findNode(source.store()),
      'holds no object, array, Map or Set that a view could copy. Use the store itself.',
    );
  }
  keepViewsOut(findNode(source.store())!);
  const tree = createTrees(source);
  return [createProxy(Array.isArray(state), () => upToDate(tree()).root), tree];
}

function viewOf(place: Place): object {
  return (place.view ??= createProxy(place.shape === 'array', () =>
    counterpart(place, upToDate(place.tree.current())),
  ));
}

function upToDate(tree: Tree): Tree {
  try {
    catchUp(tree);
  } catch (error) {
    // A tracked read, so that the reader runs again when the store recovers.
    tree.source.store().get();
    throw error;
  }
  return tree;
}

function valueAt(place: Place, key: unknown): unknown {
  track(place, 'value', key);
  return peek(place, key);
}

function peek(place: Place, key: unknown): unknown {
  const child = childPlace(place, key);
  return child ? viewOf(child) : dataAt(place.value, key);
}

/** A proxy is told every index as a string. */
function keyIn({ shape }: Place, property: string | symbol): PropertyKey {
  const index = shape === 'array' && typeof property === 'string' ? +property >>> 0 : undefined;
  return String(index) === property && index !== undefined ? index : property;
}

function isKeyed({ shape }: Place): boolean {
  return shape === 'map' || shape === 'set';
}

function markerOf({ tree }: Place, property: string | symbol): Markers[string] | undefined {
  const { markers } = tree.source;
  return markers && Object.hasOwn(markers, property) ? markers[property] : undefined;
}

/** The target holds nothing. It only makes `Array.isArray` true, and Node's console show the data. */
function createProxy(isArray: boolean, locate: () => Place): object {
  const target = Object.assign(isArray ? [] : {}, {
    [Symbol.for('nodejs.util.inspect.custom')]: () => plainOf(view),
  });
  const refuse = (): never => {
    throw refusal(locate(), [], 'a view takes assignments alone. Assign a new object instead.');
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
      const place = locate();
      if (markerOf(place, property)) return true;
      if (!isKeyed(place)) track(place, 'has', keyIn(place, property));
      return property in place.value || (isArray && property === 'length');
    },
    ownKeys() {
      const place = locate();
      track(place, 'keys');
      // The language insists on an array's length, even if the store holds no array just now.
      return [...new Set([...Reflect.ownKeys(place.value), ...(isArray ? ['length'] : [])])];
    },
    getOwnPropertyDescriptor(_, property) {
      const place = locate();
      if (isArray && property === 'length') {
        return { value: dataAt(place.value, property), writable: true };
      }
      return describe(place, view, property);
    },
    getPrototypeOf: () => Object.getPrototypeOf(locate().value),
    defineProperty: refuse,
    setPrototypeOf: refuse,
    preventExtensions: refuse,
  });
  return view;
}

function get(locate: () => Place, view: object, property: string | symbol): unknown {
  const place = locate();
  const { value } = place;
  const plain = (): object => {
    track(place, 'whole');
    return place.value;
  };
  if (property === PLAIN) {
    // Of all the places that hold this data, it is this one that may be about to move.
    place.tree.places.set(value, place);
    return plain();
  }
  const marker = markerOf(place, property);
  if (marker) return marker(view, plain);

  const key = keyIn(place, property);
  const isOwn = Object.hasOwn(value, key);
  // Keys are data: neither of these leads to a prototype.
  const isHidden = !isOwn && (key === '__proto__' || key === 'constructor');
  if (isKeyed(place) || (place.shape === 'array' && !isOwn && key in value)) {
    if (key === 'size') track(place, 'size');
    return isHidden ? undefined : builtIn(locate, view, key);
  }
  const data = valueAt(place, key);
  if (isHidden) return undefined;
  const accessor = accessorOf(value, key);
  if (accessor) return accessor.get?.call(view);
  return isOwn ? data : (data ?? (value as Dictionary)[key]);
}

function builtIn(locate: () => Place, view: object, key: PropertyKey): unknown {
  const owner = locate();
  const found = (owner.value as Dictionary)[key];
  if (typeof found !== 'function') return found;
  // A framework's proxy answers with methods of its own, which would go past the view.
  const native = (Object.getPrototypeOf(owner.value)[key] ?? found) as Method;
  const handler = handlerFor(owner, key, native);
  if (!handler) return native;
  return (...args: unknown[]) => {
    const place = locate();
    return handler({ place, view, native, args, viewOf, valueAt: (at) => valueAt(place, at) });
  };
}

/** `Object.keys` asks this of each key, so it must not depend on the value. */
function describe(
  place: Place,
  view: object,
  property: string | symbol,
): PropertyDescriptor | undefined {
  if (isKeyed(place)) return undefined;
  const key = keyIn(place, property);
  track(place, 'has', key);
  const own = Object.getOwnPropertyDescriptor(place.value, key);
  if (!own) return undefined;
  const content =
    'value' in own
      ? { value: peek(place, key), writable: true }
      : { get: own.get?.bind(view), set: own.set?.bind(view) };
  return { ...content, enumerable: own.enumerable, configurable: true };
}

function set(place: Place, view: object, property: string | symbol, given: unknown): void {
  const key = keyIn(place, property);
  if (isKeyed(place)) throw refusal(place, [key], 'a Map or a Set has methods for that. Use them.');
  const accessor = accessorOf(place.value, key);
  if (accessor) {
    if (!accessor.set) throw refusal(place, [key], 'it has only a getter. Write what it reads.');
    return batch(() => untrack(() => accessor.set!.call(view, given)));
  }
  write(place, [key], (value, toData) => {
    const data = toData(given);
    if (Object.hasOwn(value, key) && same(dataAt(value, key), data)) return undefined;
    const copy = shallowCopy(value);
    putChild(copy, key, data);
    return copy;
  });
}

function remove(place: Place, property: string | symbol): void {
  const key = keyIn(place, property);
  write(place, [key], (value) => {
    if (isKeyed(place) || !Object.hasOwn(value, key)) return undefined;
    const copy = shallowCopy(value);
    removeChild(copy, key);
    return copy;
  });
}
