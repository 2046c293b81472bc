// `store.set({ ...view, done: true })` would put views into the very state that they show, and each
// read of one would then lead back to itself.

import { childOf, dataKeysOf } from '../../data/containers';
import { isSet } from '../../data/kind';
import { isObject } from '../../data/plain';
import { plainOf, unwrap } from '../../data/unwrap';
import { commit } from '../../runtime/graph/commit';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { rootsOf } from '../../runtime/store/views';
import { unwrappers } from '../../writes/slots';
import { containerKindOf } from './view-node';

/** Objects that were found to hold no view, so that a write searches only what is new. */
const searched = /* @__PURE__ */ new WeakSet<object>();

/** Has the stores behind a node take data in place of any view that is written to them. */
export function unwrapWritesTo(node: GraphNode): void {
  for (const root of rootsOf(node)) {
    if (unwrappers.has(root) || (root.compute && !root.write)) continue;
    const write = root.write ?? commit;
    unwrappers.set(root, toData);
    root.write = (current, value) => write(current, toData(value, current.value));
  }
}

function toData<T>(value: T, previous: unknown): T {
  return untrack(() => (holdsView(value, previous) ? (unwrap(value, new Set()) as T) : value));
}

/** A loop, not recursion: the value may be of any depth. */
function holdsView(written: unknown, held: unknown): boolean {
  // A Map's iterator reaches what is added on the way, and each object once.
  const found = new Map<object, unknown>();
  const note = (value: unknown, previous: unknown): void => {
    if (value !== previous && isObject(value) && !searched.has(value)) found.set(value, previous);
  };
  note(written, held);
  for (const [value, previous] of found) {
    if (plainOf(value) !== value) return true;
    if (!containerKindOf(value)) continue;
    if (Array.isArray(value)) {
      const before = Array.isArray(previous) ? previous : [];
      for (let index = 0; index < value.length; index++) note(value[index], before[index]);
    } else if (isSet(value)) {
      for (const member of value) note(member, undefined);
    } else {
      for (const key of dataKeysOf(value)) note(childOf(value, key), childOf(previous, key));
    }
  }
  for (const value of found.keys()) searched.add(value);
  return false;
}
