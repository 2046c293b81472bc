import { accessorOf, childOf } from '../data/containers';
import { Editor, formatPath, type Path } from '../data/path';
import { isObject, same } from '../data/plain';
import { announceEdit } from '../runtime/graph/edits-in-place';
import { storeError } from '../runtime/graph/node';
import { resolve, runtime } from '../runtime/graph/runtime';
import type { Cause, GraphNode } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { rootsOf } from '../runtime/store/views';
import { withCause } from './cause';

export type PathWrite = readonly [keys: Path, value: unknown];
type WrittenPath = NonNullable<Cause['path']>;

/** A copy of `from`, the value of `node`, with the writes made. Throws if one is impossible. */
export function applyPathWrites<T>(node: GraphNode, from: T, writes: readonly PathWrite[]): T {
  let keys: Path;
  const refuse = (problem: string): never => {
    throw storeError(node, `cannot write ${formatPath(keys)}, because ${problem}`);
  };
  const editor = new Editor(from, (parent, path) =>
    refuse(
      isObject(parent)
        ? `${formatPath(path)} is an object that cannot be copied key by key. Replace it whole.`
        : `${formatPath(path)} is a ${typeof parent}. Put an object there first.`,
    ),
  );
  for (const write of writes) {
    keys = write[0];
    let parent: unknown = editor.root;
    for (const [depth, key] of keys.entries()) {
      if (parent === null)
        refuse(`${formatPath(keys.slice(0, depth))} is null. Put an object there first.`);
      const accessor = accessorOf(parent, key);
      if (accessor && !accessor.set) {
        refuse(`${formatPath(keys.slice(0, depth + 1))} has only a getter. Write what it reads.`);
      }
      parent = childOf(parent, key);
    }
    editor.set(keys, write[1]);
  }
  return editor.root;
}

/**
 * Writes `path.to` through the store's own `set`, and says which path changed. This is how every
 * view writes to its parent. `isEdit` says that the view was given back its own object, edited in place.
 */
export function writeThrough(store: Writable<unknown>, path: WrittenPath, isEdit?: boolean): void {
  const inPlace = isEdit || runtime.cause?.inPlace;
  withCause({ path, inPlace }, () => {
    if (!same(path.from, path.to) || (inPlace && isObject(path.to))) store.set(path.to);
    if (!isEdit) return;
    // The edit may lie deeper than a copy reaches. A collection learns of it from the cause.
    for (const root of rootsOf(findNode(store)!)) if (!root.compute) announceEdit(resolve(root));
  });
}

/** Whether writing back the value that a store holds means an edit in place. An `equals` decides otherwise. */
export function isEditable(definition: GraphNode, value: unknown): boolean {
  return isObject(value) && !rootsOf(definition).some((root) => root.equals);
}

/** The keys that a write changes, if its cause describes this same write. If not, the root. */
export function keysOfWrite(path: Cause['path'], previous: unknown, value: unknown): Path {
  return path && same(path.from, previous) && same(path.to, value) ? path.keys : [];
}
