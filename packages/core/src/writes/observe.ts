import { untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { computed } from '../runtime/store/computed';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { watchChanges, type Change, type ChangeWatch } from './changes';
import { createRecord } from './recorder';

type Watch = Pick<ChangeWatch, 'drain' | 'stop'>;
type OnBatch = (changes: ObservedChange[]) => void;

export interface ObservedChange extends Change {
  /** The name that the store was given under. */
  label: string;
  /** Nobody wrote the store: it followed its sources. */
  isDerived: boolean;
}

/** Calls `onBatch` once for each batch that changed any of the stores, with all of its changes. */
export function observe(
  stores: Record<string, Readable<unknown>>,
  onBatch: OnBatch,
): { drain(receive: OnBatch): void; stop(): void } {
  // Each store reports on its own, so the first to do so fetches what the others have.
  const drain = (receive: OnBatch, gathered: ObservedChange[] = []): void => {
    for (const { watch, labelled } of watches) {
      watch.drain((changes) => (gathered = gathered.concat(labelled(changes))));
    }
    if (gathered.length) untrack(() => receive(gathered));
  };

  const watches = Object.entries(stores).map(([label, store]) => {
    const node = findNode(store)!;
    const isDerived = isComputed(node);
    const labelled = (changes: Change[]): ObservedChange[] =>
      changes.map((change) => ({ ...change, label, isDerived }));
    const report = (changes: Change[]): void => drain(onBatch, labelled(changes));
    return {
      watch: isDerived ? watchDerived(store, report) : watchChanges(node, report),
      labelled,
    };
  });

  return { drain, stop: () => watches.forEach(({ watch }) => watch.stop()) };
}

/** A computed store, a collection's `size` or `keys`, or a view of any of those. */
export function isComputed({ parents, embed, compute, write }: GraphNode): boolean {
  return parents ? !embed || parents.some(isComputed) : !!compute && !write;
}

/** A store's value, or what it throws: observing a failing store must not throw again. */
export function valueOrError<T>(store: Readable<T>): T {
  try {
    return store.get();
  } catch (error) {
    return error as T;
  }
}

/** No write announces that a computed store has changed, so this one has to subscribe. */
function watchDerived<T>(store: Readable<T>, onChanges: (changes: Change[]) => void): Watch {
  const outcome = computed(() => valueOrError(store));
  let last: { value: T } | undefined;

  const drain = (receive = onChanges): void => {
    const earlier = last;
    const { value } = (last = { value: untrack(outcome.get) });
    if (!earlier || Object.is(earlier.value, value)) return;
    const records = [createRecord([], earlier.value, value)];
    receive([{ records, orders: [], origin: undefined, action: undefined, inPlace: false }]);
  };
  return { drain, stop: outcome.subscribe(() => drain()) };
}
