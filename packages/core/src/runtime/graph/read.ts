import { Flag, type GraphNode, type Link } from '../shared-format';
import { endBatch } from './flush';
import { attach, updateLiveness } from './liveness';
import { createLink, storeError } from './node';
import { needsCheck, refresh } from './refresh';
import { runtime } from './runtime';

/** The node's current value. The running computation, if any, comes to depend on it. */
export function read<T>(node: GraphNode<T>): T {
  const { observer } = runtime;
  // Linking comes first: it may start the node, and the reader should see what `start` wrote.
  const link =
    observer !== undefined && node.readIn !== observer.runId ? track(node, observer) : undefined;
  if (node.flags & (Flag.Stale | Flag.Running)) pull(node, observer);
  const { value, failure, editedAt } = node;
  if (link !== undefined) {
    link.seen = failure ?? value;
    if (editedAt > observer!.editSeen) observer!.editSeen = editedAt;
  }
  if (failure !== undefined) throw failure.error;
  return value;
}

function pull(node: GraphNode, observer: GraphNode | undefined): void {
  if (node.flags & Flag.Running) {
    // No value was seen, so no comparison could tell the reader that the cycle is gone.
    if (observer) observer.flags |= Flag.Dirty;
    throw storeError(node, 'reads itself. Break the cycle.');
  }
  if (observer === undefined && runtime.polled) {
    runtime.polled = false;
    runtime.clock++;
  }
  if (!needsCheck(node)) return;
  runtime.depth++;
  try {
    refresh(node);
  } finally {
    endBatch();
  }
}

/** A run usually reads what the last one did, in the same order, and then reuses its links. */
function track(source: GraphNode, observer: GraphNode): Link {
  source.readIn = observer.runId;
  const lastRead = observer.cursor;
  const expected = lastRead === undefined ? observer.sources : lastRead.nextSource;
  if (expected !== undefined && expected.source === source) return (observer.cursor = expected);
  return addSource(source, observer, expected);
}

/** Kept out of `track`, which is then small enough for the engine to inline into every read. */
function addSource(source: GraphNode, observer: GraphNode, nextSource: Link | undefined): Link {
  const lastRead = observer.cursor;
  const link = (observer.cursor = createLink(source, observer, nextSource));
  if (lastRead !== undefined) lastRead.nextSource = link;
  else observer.sources = link;
  if (observer.flags & Flag.Live) {
    attach(link);
    updateLiveness(source);
  }
  return link;
}
