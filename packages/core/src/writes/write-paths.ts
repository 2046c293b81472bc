import { accessorOf, childOf } from '../data/containers';
import { Editor, formatPath, type Path } from '../data/path';
import { isObject, same } from '../data/plain';
import { storeError } from '../runtime/graph/node';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { withCause } from './cause';

export type PathWrite = readonly [keys: Path, value: unknown];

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

/** Writes through the store's own `set`, and says which path changed if it is only one. */
export function setWithPath<T>(store: Writable<T>, from: T, to: T, keys: Path | undefined): void {
  withCause({ path: { keys: keys ?? [], from, to }, inPlace: false }, () => store.set(to));
}

/** The keys that a write changes, if its cause describes this same write. If not, the root. */
export function keysOfWrite(
  path: { keys: Path; from: unknown; to: unknown } | undefined,
  previous: unknown,
  value: unknown,
): Path {
  return path && same(path.from, previous) && same(path.to, value) ? path.keys : [];
}
