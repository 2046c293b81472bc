import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { transaction } from '../../runtime/graph/journal';
import { storeError } from '../../runtime/graph/node';
import { inScope, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { computed } from '../../runtime/store/computed';
import { createStore } from '../../runtime/store/create-store';
import { requireWritableNode } from '../../runtime/store/handle';
import type { Readable, Writable } from '../../runtime/store/types';
import { untouchedValueOf } from '../../runtime/store/views';
import { withCause } from '../../writes/cause';
import { watchChanges, type Change } from '../../writes/changes';
import { listsOf } from '../../writes/lists';
import { inverse } from './edits';
import { follow, record, type History, type Settings } from './history';
import { replay } from './replay';
import { Snapshots } from './snapshots';
import { push, stepsOf, type Step } from './stack';

export interface UndoOptions {
  /** How many steps are kept. The default is all of them. */
  limit?: number;
  /** An edit made within this many milliseconds of the last one joins its step. */
  group?: number;
}

export interface Undoable<T> {
  undo(): void;
  redo(): void;
  /** Goes back (negative) or forward (positive) by that many steps, as one write. */
  jump(steps: number): void;
  /** Forgets every step. The value stays. */
  clear(): void;
  /** Until `resume`, writes make no steps. */
  pause(): void;
  resume(): void;
  /** Ends the history for good, in every scope. */
  stop(): void;
  canUndo: Readable<boolean>;
  canRedo: Readable<boolean>;
  /** The value before each step, oldest first. */
  past: Readable<readonly T[]>;
  /** The value after each undone step, the next one first. */
  future: Readable<readonly T[]>;
}

/**
 * Keeps a history of the writes that this page makes to a store. A batch is one step.
 *
 * @example
 * const history = undoable(drawing, { limit: 100, group: 300 });
 * if (history.canUndo.get()) history.undo();
 */
export function undoable<T>(store: Writable<T>, options: UndoOptions = {}): Undoable<T> {
  const node = requireWritableNode(store, 'undoable');
  const { limit = Infinity, group = 0 } = options ?? {};
  if (![limit, group].every((option) => typeof option === 'number' && option >= 0)) {
    throw storeError(node, 'cannot be undoable so. Give limit and group as numbers, 0 or more.');
  }
  const lists = listsOf(node as GraphNode);
  const settings: Settings = { limit, group, lists };

  // In a store, the history is per scope, and a failed transaction takes it back.
  const state = createStore<History<T> | undefined>(undefined, { name: node.name });
  let stopped = false;
  let replaying = false;

  const begin = (value: T): History<T> => {
    const snapshots = new Snapshots();
    const snapshot = snapshots.take(value, false);
    return {
      value,
      snapshot,
      snapshots,
      past: undefined,
      future: undefined,
      paused: false,
      open: undefined,
    };
  };

  const onChanges = (changes: Change<T>[]): void => {
    const { previous, inPlace } = changes[0]!;
    const history = state.get() ?? begin(inPlace ? deepCopy(untouchedValueOf(node)) : previous);
    state.set(replaying ? changes.reduce(follow, history) : record(history, changes, settings));
  };
  const watch = watchChanges(node, onChanges, { everyScope: true });

  /** Runs `change` on a history that includes what the open batch has written so far. */
  const control = (change: (history: History<T>) => History<T>): void => {
    if (stopped) return;
    transaction(() =>
      untrack(() => {
        watch.drain();
        state.set({ ...change(state.get() ?? begin(store.get())), open: undefined });
      }),
    );
  };
  const startHere = (): void => control((history) => history);
  startHere();
  inScope(undefined, startHere, undefined);

  const across = (history: History<T>, value: T, step: Step, direction: 'past' | 'future'): T =>
    (direction === 'past' ? step.map(inverse).reverse() : step).reduce(
      (current, edits) => replay(current, edits, lists, history.snapshots),
      value,
    );

  const jump = (steps: number): void => {
    if (typeof steps !== 'number' || Math.trunc(steps) !== steps) {
      throw storeError(
        node,
        `cannot jump ${String(steps)} steps. Give a whole number, negative to go back.`,
      );
    }
    const [from, to] = steps < 0 ? (['past', 'future'] as const) : (['future', 'past'] as const);
    control((history) => {
      const stacks = { past: history.past, future: history.future };
      const current = store.get();
      let value = current;
      for (let left = Math.abs(steps), top; left && (top = stacks[from]); left--) {
        value = across(history, value, top.step, from);
        stacks[from] = top.rest;
        stacks[to] = push(stacks[to], top.step);
      }
      if (deepEqual(value, current)) return { ...history, ...stacks };
      write(value);
      const after = state.get() ?? history;
      // No change means that an interceptor dropped the write, so the step is still to be taken;
      // or that only the order changed, which a sorted collection puts right.
      const isDropped = after === history && !lists.some(({ sorted }) => sorted);
      return isDropped ? history : { ...after, ...stacks };
    });
  };

  const write = (value: T): void => {
    withCause({ origin: 'history' }, () => store.set(value));
    replaying = true;
    try {
      watch.drain();
    } finally {
      replaying = false;
    }
  };

  const valuesIn = (direction: 'past' | 'future'): T[] => {
    const history = state.get();
    if (!history) return [];
    let { value } = history;
    return stepsOf(history[direction]).map(
      (step) => (value = across(history, value, step, direction)),
    );
  };

  return {
    undo: () => jump(-1),
    redo: () => jump(1),
    jump,
    clear: () => control((history) => ({ ...history, past: undefined, future: undefined })),
    pause: () => control((history) => ({ ...history, paused: true })),
    resume: () => control((history) => ({ ...history, paused: false })),
    stop() {
      stopped = true;
      watch.stop();
      state.set(undefined);
    },
    canUndo: computed(() => !!state.get()?.past),
    canRedo: computed(() => !!state.get()?.future),
    past: computed(() => valuesIn('past').reverse()),
    future: computed(() => valuesIn('future')),
  };
}
