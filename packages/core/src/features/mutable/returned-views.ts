// A computed store may return views, and its readers compare by identity. So when the data behind
// such a view changes, the store runs again, and gets a new view of the same object.

import { plainOf } from '../../data/unwrap';
import { createNode } from '../../runtime/graph/node';
import { read } from '../../runtime/graph/read';
import { resolve, runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { updateTree } from './update-tree';
import { childKeysOf, containerKindOf, dataAt, type Tree, type ViewNode } from './view-node';

/** Each view, with what it stood for when it was given. */
type GivenViews = Map<unknown, { node: ViewNode; value: object; lastEdit: number }>;

/** One run of a computed store. */
interface Run {
  id: number;
  trees: Set<Tree>;
  given: GivenViews;
  /** Those in the result, found when first needed. */
  returned?: unknown[];
}

const runs = /* @__PURE__ */ new WeakMap<GraphNode, Run>();

/** Where to record a view of `tree` that is given out now. Nothing unless a computed store is running. */
export function viewsGivenToObserver(tree: Tree): GivenViews | undefined {
  const { observer } = runtime;
  // An autorun has no result.
  if (!observer || observer.cleanups) return undefined;
  let run = runs.get(observer);
  if (run?.id !== observer.runId) {
    // Another source may have caused this run before the last one's views were checked.
    if (run) retireChangedViews(observer, run);
    runs.set(observer, (run = { id: observer.runId, trees: new Set(), given: new Map() }));
  }
  if (!run.trees.has(tree)) {
    run.trees.add(tree);
    read(createCheck(observer, run, tree));
  }
  return run.given;
}

/** A source of `observer` that turns true when the data behind a returned view has changed. */
function createCheck(observer: GraphNode, run: Run, tree: Tree): GraphNode<boolean> {
  let hasRun = false;
  const check = (): boolean => {
    tree.source.store().get();
    const hasResult = hasRun;
    hasRun = true;
    return hasResult && retireChangedViews(observer, run);
  };
  return resolve(createNode(false, check));
}

/** Returns whether any had changed. A retired view still works, but is not given out again. */
function retireChangedViews(observer: GraphNode, run: Run): boolean {
  let hasChanged = false;
  for (const view of (run.returned ??= untrack(() => viewsIn(observer.given, run.given)))) {
    const { node, value, lastEdit } = run.given.get(view)!;
    updateTree(node.tree);
    if (node.value === value && node.tree.lastEdit === lastEdit) continue;
    if (node.view === view) node.view = undefined;
    hasChanged = true;
  }
  return hasChanged;
}

function viewsIn(result: unknown, given: GivenViews): unknown[] {
  const found = new Set([result]);
  for (const value of found as Set<object>) {
    if (given.has(value) || plainOf(value) !== value || !containerKindOf(value)) continue;
    for (const key of childKeysOf(value)) found.add(dataAt(value, key));
  }
  return [...found].filter((value) => given.has(value));
}
