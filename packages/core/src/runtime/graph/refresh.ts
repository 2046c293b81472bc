import { isObject, same } from '../../data/plain';
import { Flag, type GraphNode, type Link } from '../protocol';
import { accept, isChange } from './accept';
import { detach, updateLiveness } from './liveness';
import { runtime } from './runtime';

/**
 * A check stops at the first changed source, since the next run may not want the rest; that run
 * then reads them, one stack frame deeper. Past this depth all of them are refreshed beforehand.
 */
const MAX_LAZY_DEPTH = 100;

function needsCheck(node: GraphNode): boolean {
  const { flags } = node;
  return (
    (flags & (Flag.Stale | Flag.Running)) === Flag.Stale &&
    (!!(flags & Flag.Live) || node.checkedAt !== runtime.clock)
  );
}

/**
 * Brings a node up to date, sources first. It is one loop and not a recursion, so a chain may be of
 * any length. What the computations write is queued, and left for the caller to flush.
 *
 * The run of `compute` stays in this function on purpose. A shorter one would be inlined into every
 * read and flush, and use up what the engine is willing to inline there.
 */
export function refresh(node: GraphNode): void {
  const { observer, depth } = runtime;
  if (runtime.polled && !observer) {
    runtime.polled = false;
    runtime.clock++;
  }
  if (!needsCheck(node)) return;
  runtime.depth++;
  try {
    for (let link = beginCheck(node, undefined); ;) {
      // The source of the link that is compared below: `node` itself, once its check has ended.
      let source = node;
      if (link !== undefined && !(node.flags & Flag.Dirty && depth < MAX_LAZY_DEPTH)) {
        source = link.source;
        if (needsCheck(source)) {
          link = beginCheck((node = source), link);
          continue;
        }
      } else {
        link = node.cursor;
        if (node.flags & Flag.Dirty) {
          runtime.journal?.record(node);
          const { editSeen } = node.failure ?? node;
          runtime.observer = node;
          node.runId = ++runtime.ticks;
          node.cursor = undefined;
          node.flags &= ~Flag.Dirty;
          try {
            const next = node.compute!();
            // Readers compare for themselves, so a primitive can be taken, changed or not.
            if (typeof next !== 'object' && node.equals === undefined)
              node.value = node.given = next;
            else acceptResult(node, next, editSeen);
            node.failure = undefined;
          } catch (error) {
            // A rollback keeps a failure, which readers compare by identity, by throwing that very one.
            if (!error || error !== node.failure) node.failure = { error, editSeen };
          }
          const lastRead = node.cursor as Link | undefined;
          const unread = lastRead === undefined ? node.sources : lastRead.nextSource;
          if (unread !== undefined) dropSources(node, unread);
        }
        node.cursor = undefined;
        node.flags &= ~Flag.Running;
        if (link === undefined) return;
        node = link.observer;
      }
      if (
        !same(link.seen, source.failure ?? source.value) ||
        source.editedAt > node.editSeen ||
        source.flags & Flag.Running
      ) {
        node.flags |= Flag.Dirty;
      }
      link = link.nextSource;
    }
  } finally {
    runtime.observer = observer;
    // Not a decrement: after a stack overflow, there may have been no room to end a batch.
    runtime.depth = depth;
  }
}

function beginCheck(node: GraphNode, from: Link | undefined): Link | undefined {
  // Stale is cleared first, so that a write made during the check leaves its mark.
  const { flags } = node;
  node.flags = (flags & Flag.Live ? flags & ~Flag.Stale : flags) | Flag.Running;
  node.checkedAt = runtime.clock;
  node.cursor = from;
  return node.sources;
}

function acceptResult(node: GraphNode, next: unknown, editSeen: number): void {
  // What `equals` reads is no source.
  runtime.observer = undefined;
  const edited = node.editSeen > editSeen && isObject(next);
  if (isChange(node, next, edited)) accept(node, next, edited);
  node.flags &= ~Flag.Empty;
}

function dropSources(node: GraphNode, link: Link | undefined): void {
  if (node.cursor === undefined) node.sources = undefined;
  else node.cursor.nextSource = undefined;
  if (!(node.flags & Flag.Live)) return;
  for (; link; link = link.nextSource) {
    detach(link);
    updateLiveness(link.source);
  }
}
