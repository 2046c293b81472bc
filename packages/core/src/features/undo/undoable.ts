import { deepEqual } from '../../data/deep-equal';
import { transaction } from '../../runtime/graph/journal';
import { storeError } from '../../runtime/graph/node';
import { inScope, untrack } from '../../runtime/graph/runtime';
import { isAborted, stopOnAbort, type SignalOptions } from '../../runtime/signal';
import { computed } from '../../runtime/store/computed';
import { createStore } from '../../runtime/store/create-store';
import { findNode, requireWritableNode } from '../../runtime/store/handle';
import { internalNodes } from '../../runtime/store/internal';
import type { Readable, Writable } from '../../runtime/store/types';
import { refuseLens } from '../../runtime/store/views';
import { withCause } from '../../writes/cause';
import { watchChanges, type Change } from '../../writes/changes';
import { partsOf } from '../../writes/parts';
import { isSorted } from '../../writes/slots';
import { conflictFilter } from './conflicts';
import { inverse } from './edits';
import { record, type History } from './history';
import { replay } from './replay';
import { push, stepsOf, type Step } from './stack';

type Direction = 'past' | 'future';

export interface UndoOptions extends SignalOptions {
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
  refuseLens(node, 'undoable');
  const { limit = Infinity, group = 0, signal } = options ?? {};
  if (![limit, group].every((option) => typeof option === 'number' && option >= 0)) {
    throw storeError(
      node,
      'got an invalid undo option. Give limit and group as numbers, 0 or more.',
    );
  }
  const parts = partsOf(node);

  // In a store, the history is per scope, and a failed transaction takes it back.
  const state = createStore<History>({ time: 0 }, { name: node.name });
  internalNodes.add(findNode(state)!);

  const onChanges = (changes: Change[]): void =>
    state.update((history) => record(history, changes, { limit, group }));
  let watch = isAborted(signal) ? undefined : watchChanges(node, onChanges, { everyScope: true });
  // Outside every scope, nothing else would tell what a first edit in place has changed.
  if (watch) inScope(undefined, watch.drain, undefined);

  /** Runs `change` on a history that includes what the open batch has written so far. */
  const updateHistory = (change: (history: History) => History): void => {
    if (!watch) return;
    transaction(() =>
      untrack(() => {
        watch!.drain();
        state.set({ ...change(state.get()), open: undefined });
      }),
    );
  };

  const applyStep = (value: T, step: Step, direction: Direction): T =>
    direction === 'past'
      ? step.reduceRight((current, { edits }) => replay(current, inverse(edits), parts), value)
      : step.reduce((current, { edits }) => replay(current, edits, parts), value);

  const jump = (steps: number): void => {
    if (typeof steps !== 'number' || Math.trunc(steps) !== steps) {
      throw storeError(
        node,
        `cannot jump ${String(steps)} steps. Give a whole number, negative to go back.`,
      );
    }
    const [from, to] = steps < 0 ? (['past', 'future'] as const) : (['future', 'past'] as const);
    updateHistory((history) => {
      const stacks = { past: history.past, future: history.future };
      const withoutConflicts = conflictFilter(history.conflicts);
      const current = store.get();
      let value = current;
      for (let left = Math.abs(steps), top; left && (top = stacks[from]); left--) {
        value = applyStep(value, withoutConflicts(top.step), from);
        stacks[from] = top.rest;
        stacks[to] = push(stacks[to], top.step);
      }
      if (deepEqual(value, current)) return { ...history, ...stacks };
      withCause({ origin: 'history' }, () => store.set(value));
      // No change means that an interceptor dropped the write, so the step is still to be taken;
      // or that only the order changed, which a sorted collection puts right.
      let isTaken = parts.some(({ node }) => isSorted(node));
      watch?.drain(() => (isTaken = true));
      return isTaken ? { ...state.get(), ...stacks } : history;
    });
  };

  const valuesIn = (direction: Direction): T[] => {
    const history = state.get();
    const withoutConflicts = conflictFilter(history.conflicts);
    let value = untrack(store.get);
    return stepsOf(history[direction]).map(
      (step) => (value = applyStep(value, withoutConflicts(step), direction)),
    );
  };

  return {
    undo: () => jump(-1),
    redo: () => jump(1),
    jump,
    clear: () => updateHistory((history) => ({ ...history, past: undefined, future: undefined })),
    pause: () => updateHistory((history) => ({ ...history, paused: true })),
    resume: () => updateHistory((history) => ({ ...history, paused: false })),
    stop: stopOnAbort(signal, () => {
      watch = void watch?.stop();
      state.set({ time: 0 });
    }),
    canUndo: computed(() => !!state.get().past),
    canRedo: computed(() => !!state.get().future),
    past: computed(() => valuesIn('past').reverse()),
    future: computed(() => valuesIn('future')),
  };
}
