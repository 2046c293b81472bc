import { createPolledNode, wake } from '../runtime/graph/polled';
import type { GraphNode } from '../runtime/protocol';
import type { EditLog } from '../writes/slots';

/** A query that is further behind than this tests every item. */
const KEPT_EDITS = 1024;

/** The log is a ring and knows no query, so an idle query costs a write nothing and needs no disposal. */
export function createEditLog(collection: GraphNode): EditLog {
  const keys: unknown[] = [];
  let count = 0;
  const node = createPolledNode(
    () => count,
    () => () => {},
  );
  node.parents = [collection];
  return {
    node,
    add(key) {
      if (key === undefined) count += 2 * KEPT_EDITS;
      else keys[count++ % KEPT_EDITS] = key;
      wake(node);
    },
    keysSince(seen) {
      if (count - seen > KEPT_EDITS) return undefined;
      const edited = new Set();
      while (seen < count) edited.add(keys[seen++ % KEPT_EDITS]);
      return edited;
    },
  };
}
