import { isPromise } from '../../data/kind';
import { wasEditedSince } from '../graph/edits-in-place';
import { onRollback, transaction as allOrNothing } from '../graph/journal';
import { storeError } from '../graph/node';
import { peek } from '../graph/read';
import { report, runtime } from '../graph/runtime';
import type { GraphNode } from '../protocol';

/**
 * A batch that is all or nothing. If `fn` throws, every store written inside it is put back, nobody
 * is notified, and the error is rethrown. It is synchronous, and fails if `fn` returns a promise.
 *
 * @example
 * transaction(() => {
 *   stock.update((count) => count - 1);
 *   if (stock.get() < 0) throw new Error('Sold out');
 * });
 */
export function transaction<T>(fn: () => T extends PromiseLike<unknown> ? never : T): T {
  return allOrNothing(() => {
    reportLastingEdits();
    const result = fn();
    if (!isPromise(result)) return result;
    // The caller never gets this promise, and so cannot handle its failure.
    result.catch(report);
    throw new TypeError('Crosstore: transaction() got a promise. Await first, then write in it.');
  });
}

/** An edit in place changes the old value too, so a rollback has nothing to put back. */
function reportLastingEdits(): void {
  const { ticks } = runtime;
  const journal = runtime.journal!;
  const { record } = journal;
  const recorded = new Set<GraphNode>();
  journal.record = (node) => record((recorded.add(node), node));
  onRollback(() => {
    const edited = [...recorded].find((node) => {
      // A collection has no sources, and learns of an edit when it is read.
      if (node.sources || node.failure) return false;
      peek(node);
      return wasEditedSince(node, ticks);
    });
    const problem = 'keeps an edit in place from a failed transaction. Write a new value instead.';
    if (edited) report(storeError(edited, problem));
  });
}
