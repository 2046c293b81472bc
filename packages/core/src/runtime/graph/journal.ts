import { same } from '../../data/plain';
import { Flag, type GraphNode, type Journal } from '../protocol';
import { batch } from './flush';
import { mark } from './mark';
import { wake } from './polled';
import { refresh } from './refresh';
import { inScope, runtime } from './runtime';

/** A computed node's outcome, and the inputs that gave it. */
interface Memo extends Pick<GraphNode, 'value' | 'given' | 'failure' | 'editSeen'> {
  inputs: [source: GraphNode, seen: unknown][];
}

/** A batch that is put back if `fn` throws. The public one adds the checks that users' code needs. */
export function transaction<T>(fn: () => T): T {
  const outer = runtime.journal;
  const recorded = new Set<GraphNode>();
  const memos = new Map<GraphNode, Memo>();
  const journal: Journal = {
    rollbacks: [],
    record(node) {
      if (recorded.has(node)) return;
      recorded.add(node);
      outer?.record(node);
      if (!node.compute) journal.rollbacks.push(restorerOf(node));
      else if (node.sources) memos.set(node, memoOf(node));
    },
  };

  return batch(() => {
    runtime.journal = journal;
    try {
      const result = fn();
      for (const rollback of journal.rollbacks) outer?.rollbacks.push(rollback);
      return result;
    } catch (error) {
      runtime.journal = undefined;
      for (const rollback of journal.rollbacks.reverse()) rollback();
      // This runs computed stores that the outer transaction may have to restore in its turn.
      runtime.journal = outer;
      restoreComputed(memos);
      throw error;
    } finally {
      runtime.journal = outer;
    }
  });
}

/** For state that lives outside the graph: `rollback` runs if the open transaction fails. */
export function onRollback(rollback: () => void): void {
  runtime.journal?.rollbacks.push(rollback);
}

function restorerOf(node: GraphNode): () => void {
  const { value, given, flags } = node;
  return () => {
    if (!(flags & Flag.Written)) node.flags &= ~Flag.Written;
    const previous = node.value;
    node.value = value;
    node.given = given;
    node.onChange?.(previous);
    mark(node);
  };
}

function memoOf(node: GraphNode): Memo {
  const inputs: Memo['inputs'] = [];
  for (let link = node.sources; link; link = link.nextSource) inputs.push([link.source, link.seen]);
  const { value, given, failure, editSeen } = node;
  return { value, given, failure, editSeen, inputs };
}

/**
 * A computed store that was read inside the transaction would now build a fresh object or error, and
 * so notify. Each runs once more, to relink its sources, and is as it was if its inputs are back.
 */
function restoreComputed(memos: Map<GraphNode, Memo>): void {
  const computes = new Map<GraphNode, () => unknown>();
  for (const [node, memo] of memos) {
    const compute = node.compute!;
    computes.set(node, compute);
    node.compute = () => {
      try {
        const result = compute();
        if (!isBack(node, memo)) return result;
      } catch (error) {
        if (!isBack(node, memo)) throw error;
      }
      node.value = memo.value;
      node.given = memo.given;
      node.failure = memo.failure;
      if (memo.failure) throw memo.failure;
      return memo.given;
    };
    // Even if its last run had the old inputs: that run built a fresh object too.
    node.flags |= Flag.Dirty;
    wake(node);
  }
  try {
    for (const node of memos.keys()) {
      if (node.flags & Flag.Live) inScope(node.scope, refresh, node);
    }
  } finally {
    for (const [node, compute] of computes) node.compute = compute;
  }
}

function isBack(node: GraphNode, { inputs, editSeen }: Memo): boolean {
  // A node that leaves its run dirty has an input that the graph cannot see.
  return (
    !(node.flags & Flag.Dirty) &&
    inputs.every(
      ([source, seen]) => same(source.failure ?? source.value, seen) && source.editedAt <= editSeen,
    )
  );
}
