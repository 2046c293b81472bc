import { Flag, type GraphNode, type Link } from '../protocol';
import { flush } from './flush';
import { attach, updateLiveness } from './liveness';
import { createLink, storeError } from './node';
import { refresh } from './refresh';
import { runtime, untrack } from './runtime';

/** The node's current value. The running computation, if any, comes to depend on it. */
export function read<T>(node: GraphNode<T>): T {
  const { observer } = runtime;
  let link: Link | undefined;
  // Linking comes first: it may start the node, and the reader should see what `start` wrote.
  if (observer !== undefined && node.readIn !== observer.runId) {
    node.readIn = observer.runId;
    // A run usually reads what the last one did, in the same order, and then reuses its links.
    link = observer.cursor === undefined ? observer.sources : observer.cursor.nextSource;
    if (link === undefined || link.source !== node) link = addSource(node, observer, link);
    observer.cursor = link;
  }
  if (node.flags & (Flag.Stale | Flag.Running)) {
    if (node.flags & Flag.Running) {
      // No value was seen, so no comparison could tell the reader that the cycle is gone.
      if (observer) observer.flags |= Flag.Dirty;
      throw storeError(node, 'reads itself. Break the cycle.');
    }
    refresh(node);
    if (!runtime.depth && runtime.firstQueued) flush();
  }
  const { value, failure, editedAt } = node;
  if (link !== undefined) {
    link.seen = failure ?? value;
    if (editedAt > observer!.editSeen) observer!.editSeen = editedAt;
  }
  if (failure !== undefined) throw failure.error;
  return value;
}

/** As `read`, but nothing comes to depend on the node. */
export function peek<T>(node: GraphNode<T>): T {
  return untrack(() => read(node));
}

/** Kept out of `read`, which is then small enough for the engine to inline. */
function addSource(source: GraphNode, observer: GraphNode, nextSource: Link | undefined): Link {
  const link = createLink(source, observer, nextSource);
  if (observer.cursor === undefined) observer.sources = link;
  else observer.cursor.nextSource = link;
  if (observer.flags & Flag.Live) {
    attach(link);
    updateLiveness(source);
  }
  return link;
}
