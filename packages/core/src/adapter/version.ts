import { afterBatch } from '../runtime/graph/after-batch';
import { markEdited } from '../runtime/graph/edits-in-place';
import { onRollback } from '../runtime/graph/journal';
import { createNode } from '../runtime/graph/node';
import { runtime, untrack } from '../runtime/graph/runtime';
import { createHandle } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

const VERSION = /* @__PURE__ */ Symbol();

/** A store's `subscribe`, which survives spreading. */
type Carrier = { [VERSION]?: Readable<number> | undefined };

/**
 * A number that changes with everything that a reader must hear of: a new value, an edit in place,
 * a failure and a recovery. It never fails itself. The store's failure is left for the reader to
 * meet, since the component that would show it may be about to go. An edit in place raises the
 * number by more than 1.
 *
 * @example
 * const stop = versionOf(source).subscribe(() => component.scheduleUpdate());
 */
export function versionOf(store: Readable<unknown>): Readable<number> {
  // A store's readers share one version, so a write costs the graph the same for 10,000 as for one.
  const carrier = store.subscribe as Carrier;
  return (carrier[VERSION] ??= createVersion(store, carrier));
}

function createVersion(store: Readable<unknown>, carrier: Carrier): Readable<number> {
  let changes = 0;
  const definition = createNode(0, () => {
    const node = runtime.observer!;
    const { editSeen } = node;
    // A rollback puts the number back and notifies nobody, but a reader may show what it read here.
    onRollback(() => markEdited(node));
    try {
      store.get();
    } catch {
      // The failed read made the store a dependency all the same.
    }
    return (changes += node.editSeen > editSeen ? 2 : 1);
  });
  // An idle computed store holds the last value that it read, so it goes with its last reader.
  definition.start = () => () => (carrier[VERSION] = undefined);
  return createHandle(definition);
}

/**
 * For a reader that keeps what it reads now. Inside a batch that value may yet be taken back, which
 * notifies no subscriber. So `run` is called when the batch ends, if the store has changed by then.
 *
 * @example
 * cache = source.get();
 * recheckAfterBatch(source, () => (cache = source.get()));
 */
export function recheckAfterBatch(store: Readable<unknown>, run: () => void): void {
  if (!runtime.depth) return;
  const { get } = versionOf(store);
  const seen = untrack(get);
  afterBatch(() => get() === seen || run());
}
