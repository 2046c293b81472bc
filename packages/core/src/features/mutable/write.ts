import { putChild, shallowCopy } from '../../data/containers';
import { refill } from '../../data/contents';
import { formatPath, type Path } from '../../data/path';
import { unwrap } from '../../data/unwrap';
import { batch } from '../../runtime/graph/flush';
import { storeError } from '../../runtime/graph/node';
import { untrack } from '../../runtime/graph/runtime';
import { findNode } from '../../runtime/store/handle';
import { withCause } from '../../writes/cause';
import { advance, catchUp, childPlace } from './follow';
import { childKeysOf, dataAt, topOf, type Place } from './place';

/** Gives the changed copy of `value`, or nothing for no change. New data goes through `toData`. */
export type Change<T> = (value: T, toData: (given: unknown) => unknown) => T | false | undefined;

/** Makes one immutable update. `below` is the key that it changes, if it is only one. */
export function write<T extends object>(place: Place, below: Path, change: Change<T>): void {
  const { tree } = place;
  if (!tree.source.set) throw refusal(place, below, 'this view only reads. Write to the store.');

  const update = (): void => {
    catchUp(tree, true);
    if (place === tree.root && place.value !== tree.state) {
      throw refusal(place, below, 'it holds no object now. Put one there with set().');
    }
    const carriers = new Set<unknown>();
    const copy = change(place.value as T, (given) => unwrap(given, carriers));
    if (!copy) return;
    // Unwrapping a view may have brought back what is shown.
    catchUp(tree, true);
    place.written = copy;
    try {
      replace(place, copy, below);
      if (carriers.size) reclaimWithin(place, carriers);
    } finally {
      place.written = undefined;
      tree.source.onWrite?.(place, below[0]);
    }
  };
  batch(() => untrack(update));
}

export function refusal(place: Place, below: Path, problem: string): Error {
  const node = findNode(place.tree.source.store());
  return storeError(node, `cannot write ${formatPath(pathOf(place, below))}, because ${problem}`);
}

function replace(place: Place, copy: object, below: Path): void {
  const { tree } = place;
  let to = copy;
  for (let step = place; step.parent; step = step.parent) {
    tree.places.set(to, step);
    to = withChild(step.parent.value, step.key, to);
  }
  // What has left the state can still be edited, and put back, but the store hears nothing.
  const top = topOf(place);
  if (top !== tree.root) return advance(top, to);
  const path = { keys: pathOf(place, below), from: top.value, to };
  withCause({ path, inPlace: false }, () => tree.source.set!(to));
  catchUp(tree, true);
}

function withChild(container: object, key: unknown, child: object): object {
  const copy = shallowCopy(container);
  if (copy instanceof Set) {
    return refill(copy, { values: [...copy].map((member) => (member === key ? child : member)) });
  }
  putChild(copy, key, child);
  return copy;
}

/** A path ends at a Set, whose members have no keys. */
function pathOf(place: Place, below: Path): Path {
  const keys = place.shape === 'set' ? [] : below;
  return place.parent ? pathOf(place.parent, [place.key, ...keys]) : keys;
}

/** After `state.list = state.list.filter(…)`, the items' views belong to the new list. */
function reclaimWithin(place: Place, carriers: Set<unknown>): void {
  const { value, tree } = place;
  for (const key of childKeysOf(value)) {
    const data = dataAt(value, key);
    if (carriers.delete(data)) reclaimWithin(childPlace(place, key)!, carriers);
    else if (tree.places.has(data as object)) childPlace(place, key);
  }
}
