import { isObject, same } from '../../data/plain';
import { Flag, type GraphNode, type Link } from '../shared-format';
import { accept, isChange } from './accept';
import { detach, updateLiveness } from './liveness';
import { runtime } from './runtime';

/**
 * A check stops at the first changed source, since the next run may not want the rest; that run
 * then reads them, one stack frame deeper. Past this depth all of them are refreshed beforehand.
 */
const MAX_LAZY_DEPTH = 100;

export function needsCheck(node: GraphNode): boolean {
  const { flags } = node;
  return (
    (flags & (Flag.Stale | Flag.Running)) === Flag.Stale &&
    (!!(flags & Flag.Live) || node.checkedAt !== runtime.clock)
  );
}

/** Brings a node that needs a check up to date, sources first. Call inside a batch. */
export function refresh(node: GraphNode): void {
  let link = beginCheck(node, undefined);
  for (;;) {
    // The source of the link that is compared below: `node` itself, once its check has ended.
    let source = node;
    if (link !== undefined && (!(node.flags & Flag.Dirty) || runtime.depth > MAX_LAZY_DEPTH)) {
      source = link.source;
      if (needsCheck(source)) {
        link = beginCheck((node = source), link);
        continue;
      }
    } else {
      link = node.cursor;
      if (node.flags & Flag.Dirty) recompute(node);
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
}

function beginCheck(node: GraphNode, from: Link | undefined): Link | undefined {
  // Stale is cleared first, so that a write made during the check leaves its mark.
  const { flags } = node;
  node.flags = (flags & Flag.Live ? flags & ~Flag.Stale : flags) | Flag.Running;
  node.checkedAt = runtime.clock;
  node.cursor = from;
  return node.sources;
}

function recompute(node: GraphNode): void {
  runtime.journal?.record(node);
  const { observer, depth } = runtime;
  const { editSeen } = node.failure ?? node;
  runtime.observer = node;
  node.runId = ++runtime.ticks;
  node.cursor = undefined;
  node.flags &= ~Flag.Dirty;
  try {
    const next = node.compute!();
    runtime.observer = undefined;
    // Readers compare for themselves, so a primitive can be taken whether it has changed or not.
    if (node.equals === undefined && !isObject(next)) node.value = node.given = next;
    else {
      const edited = node.editSeen > editSeen && isObject(next);
      if (isChange(node, next, edited)) accept(node, next, edited);
    }
    node.flags &= ~Flag.Empty;
    node.failure = undefined;
  } catch (error) {
    // After a stack overflow, there may have been no room to end a batch.
    runtime.depth = depth;
    // A rollback keeps a failure, which readers compare by identity, by throwing that very one.
    if (!error || error !== node.failure) node.failure = { error, editSeen };
  }
  runtime.observer = observer;
  dropUnreadSources(node);
}

function dropUnreadSources(node: GraphNode): void {
  const lastRead = node.cursor;
  let link = lastRead === undefined ? node.sources : lastRead.nextSource;
  if (link === undefined) return;
  if (lastRead !== undefined) lastRead.nextSource = undefined;
  else node.sources = undefined;
  if (!(node.flags & Flag.Live)) return;
  for (; link !== undefined; link = link.nextSource) {
    detach(link);
    updateLiveness(link.source);
  }
}
