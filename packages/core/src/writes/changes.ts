// What undo, outside sources and DevTools learn of a store's writes. Paths are in the keyed form.

import { deepCopy } from '../data/deep-copy';
import type { Difference } from '../data/diff';
import type { KeyOrder } from '../data/key-order';
import { Editor, type Path } from '../data/path';
import { addBranch, branchesOf, type PathTrie } from '../data/path-trie';
import { afterBatch } from '../runtime/graph/after-batch';
import { onRollback } from '../runtime/graph/journal';
import { perScope } from '../runtime/graph/per-scope';
import { runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { rootsOf, untouchedValueOf } from '../runtime/store/views';
import { partsOf, type Part } from './parts';
import { addWatcher } from './pipeline';
import { createRecord, Recorder, type Change, type ChangeRecord } from './recorder';

export type { Change, ChangeRecord, OrderChange } from './recorder';

export interface ChangeWatch {
  /** Reports the open batch's changes so far, without waiting for its end: to `receive`, if given. */
  drain(receive?: (changes: Change[]) => void): void;
  stop(): void;
  /** A snapshot of the value in the keyed form, as last reported. Its Maps follow later item writes. */
  snapshot(): unknown;
  /** The order of a part that is a collection, as last reported. */
  orderOf(part: Part): KeyOrder;
}

interface WatchOptions {
  /** Follows the handle into each scope, and reports there. */
  everyScope?: boolean;
  parts?: readonly Part[] | undefined;
}

/**
 * Calls `onChanges` at the end of each batch that changed the store by any route, with its changes
 * in order. A failed transaction leaves no trace. Unlike a subscriber it starts nothing.
 */
export function watchChanges(
  definition: GraphNode,
  onChanges: (changes: Change[]) => void,
  { everyScope, parts = partsOf(definition) }: WatchOptions = {},
): ChangeWatch {
  let isStopped = false;

  const watchScope = (isEditedAlready?: boolean): ChangeWatch => {
    let queue: [tick: number, change: Change][] = [];
    const recorders = parts.map(({ node }) =>
      Recorder.of(node, isEditedAlready ? () => deepCopy(untouchedValueOf(node)) : undefined),
    );
    const drain = (receive = onChanges): void => {
      if (isStopped) return stop();
      for (const recorder of recorders) recorder.endChange();
      const taken = queue;
      if (!taken.length) return;
      queue = [];
      onRollback(() => (queue = taken));
      const changes = [...taken].sort(([a], [b]) => a - b).map(([, change]) => change);
      untrack(() => receive(mergeRuns(changes)));
    };
    const stops = parts.map(({ at }, index) =>
      recorders[index]!.listen({
        onWrite: () => afterBatch(drain),
        onChange(change, tick) {
          queue.push([tick, at.length ? withPrefix(at, change) : change]);
          onRollback(() => queue.pop());
        },
      }),
    );
    const stop = (): void => stops.forEach((stopListening) => stopListening());
    return {
      drain,
      stop,
      snapshot() {
        const editor = new Editor<unknown>(parts.length ? undefined : {});
        parts.forEach(({ at }, index) => editor.set(at, recorders[index]!.current.value));
        return editor.root;
      },
      orderOf: (part) => recorders[parts.indexOf(part)]!.current.order,
    };
  };

  const first = watchScope();
  const watches = everyScope && perScope((): { watch?: ChangeWatch } => ({}));
  if (watches) watches().watch = first;
  const currentWatch = (isEdit?: boolean): ChangeWatch =>
    watches ? (watches().watch ??= watchScope(isEdit)) : first;
  // These run before a scope's own watchers, so a recorder that they add still sees this write.
  const stops = (everyScope ? rootsOf(definition) : []).map((root) =>
    addWatcher(root, undefined, (item) => currentWatch(item?.inPlace || runtime.cause?.inPlace)),
  );

  return {
    drain: (receive) => isStopped || currentWatch().drain(receive),
    stop() {
      isStopped = true;
      for (const stop of [first.stop, ...stops]) stop();
    },
    snapshot: () => currentWatch().snapshot(),
    orderOf: (part) => currentWatch().orderOf(part),
  };
}

/** The paths whose content a change altered. An array, a Set or an instance is one value. */
export function differencesOf({ records }: Change): Difference[] {
  return records.flatMap((record) =>
    record.diff().map((found) => ({ ...found, path: [...record.path, ...found.path] })),
  );
}

/** The parts and items that a change wrote, and the collections whose order it changed. */
export function pathsOf({ records, orders }: Change): Path[] {
  return [...records.map(({ path }) => path), ...orders.map(({ at }) => at)];
}

/** One change that leads from before the first to after the last, with the cause of the first. */
export function mergeChanges(changes: readonly Change[]): Change {
  if (changes.length === 1) return changes[0]!;
  const trie: PathTrie<{ record: ChangeRecord; order: Change['orders'][number] }> = {};
  for (const { records, orders } of changes) {
    for (const record of records) {
      const branch = addBranch(trie, record.path);
      const { path, after } = record;
      branch.record = branch.record ? createRecord(path, branch.record.before, after) : record;
    }
    for (const order of orders) {
      const branch = addBranch(trie, order.at);
      branch.order = { ...order, before: (branch.order ?? order).before };
    }
  }
  const branches = branchesOf(trie);
  return {
    ...changes[0]!,
    inPlace: changes.some(({ inPlace }) => inPlace),
    records: branches.flatMap(({ record }) => record ?? []),
    orders: branches.flatMap(({ order }) => order ?? []),
  };
}

/** Merges each run of neighbours that belong together: by default, those with one origin and action. */
export function mergeRuns(
  changes: readonly Change[],
  belongTogether = (a: Change, b: Change): boolean =>
    a.origin === b.origin && a.action === b.action,
): Change[] {
  const runs: Change[][] = [];
  for (const change of changes) {
    const run = runs.at(-1);
    if (run && belongTogether(run[0]!, change)) run.push(change);
    else runs.push([change]);
  }
  return runs.map(mergeChanges);
}

function withPrefix(at: Part['at'], change: Change): Change {
  return {
    ...change,
    records: change.records.map((record) => ({ ...record, path: [...at, ...record.path] })),
    orders: change.orders.map((order) => ({ ...order, at })),
  };
}
