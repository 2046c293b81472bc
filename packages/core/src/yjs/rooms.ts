// A store that is unbound keeps its document's value, which must not be published in another one.

import { startsWith, within, type Path } from '../data/path';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';
import { keepInitial } from '../runtime/store/initial-copy';
import { reset } from '../runtime/store/reset';
import type { Writable } from '../runtime/store/types';
import { withCause } from '../writes/cause';
import { mappingsOf } from '../writes/path-mappings';

/** For each store or collection, in one scope: the paths that hold a value from a room that it left. */
const leftovers: WeakMap<GraphNode, { path: Path; room: string }[]> =
  /* @__PURE__ */ nodeSlot('yjs-rooms@1');

/** `room` stands for one name in one document. */
export function leaveRoom(definition: GraphNode, room: string): void {
  for (const { holder, path } of mappingsOf(definition)) {
    const node = resolve(holder);
    leftovers.set(node, [...(leftovers.get(node) ?? []), { path, room }]);
  }
}

/** Resets a store that holds another room's value, and returns whether it did. */
export function enterRoom(store: Writable<unknown>, definition: GraphNode, room: string): boolean {
  keepInitial(definition);
  const mappings = mappingsOf(definition);
  const isForeign = mappings.some(({ holder, path }) =>
    leftovers
      .get(resolve(holder))
      ?.some((left) => left.room !== room && within(path, left.path).length),
  );
  // As a peer's write it is no undo step, which could bring that value back.
  if (isForeign) withCause({ origin: 'peer' }, () => reset(store));
  for (const { holder, path } of mappings) {
    const node = resolve(holder);
    leftovers.set(node, leftovers.get(node)?.filter((left) => !startsWith(left.path, path)) ?? []);
  }
  return isForeign;
}
