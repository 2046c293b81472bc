import type { Change } from '../../writes/changes';
import type { List } from '../../writes/lists';
import { conflictTest } from './conflicts';
import type { Edit } from './edits';
import { editsBetween } from './edits-between';
import type { Snapshots } from './snapshots';
import { push, trim, withoutEdits, type Stack, type Step } from './stack';

/** One scope's history. It is replaced, never changed. */
export interface History<T> {
  /** The store's value that the stacks lead to and from, and a private copy of it. */
  value: T;
  snapshot: unknown;
  snapshots: Snapshots;
  past: Stack;
  future: Stack;
  paused: boolean;
  /** The latest step, while later edits may still join it. */
  open: OpenStep | undefined;
}

interface OpenStep {
  /** The stack beneath it. */
  below: Stack;
  /** Its edits up to `start`, the snapshot from which the rest is worked out afresh each time. */
  settled: Step;
  start: unknown;
  lastEditAt: number;
}

export interface Settings {
  limit: number;
  group: number;
  lists: readonly List[];
}

/** The history after one batch's changes. */
export function record<T>(
  history: History<T>,
  changes: Change<T>[],
  settings: Settings,
): History<T> {
  const now = Date.now();
  const sinceLastEdit = now - (history.open?.lastEditAt ?? -Infinity);
  let next =
    sinceLastEdit >= 0 && sinceLastEdit < settings.group
      ? history
      : { ...history, open: undefined };

  // Own changes in a row are taken together: if they cancel out, the redo steps must survive.
  const isOwn = ({ origin }: Change<T>): boolean => !origin || origin === 'history';
  let before = next;
  changes.forEach((change, index) => {
    next = follow(next, change);
    const following = changes[index + 1];
    if (isOwn(change) && following && isOwn(following)) return;
    const edits = editsSince(before.snapshot, next, settings, !isOwn(change));
    if (edits.length) {
      if (!isOwn(change)) next = yieldTo(next, edits);
      else if (!next.paused) next = extend(next, edits, before.snapshot, now, settings);
      // What moved array items unrecorded would send the recorded edits to the wrong ones.
      else
        next = yieldTo(
          next,
          edits.filter(({ kind }) => kind === 'splice'),
        );
    }
    before = next;
  });
  return settings.group ? next : { ...next, open: undefined };
}

/** Catches up with the store, and records nothing. */
export function follow<T>(history: History<T>, { value, inPlace }: Change<T>): History<T> {
  return { ...history, value, snapshot: history.snapshots.take(value, inPlace) };
}

function editsSince<T>(
  start: unknown,
  history: History<T>,
  { lists }: Settings,
  isForeign: boolean = false,
): Edit[] {
  const originalOf = (item: unknown): unknown => history.snapshots.originalOf(item);
  return editsBetween(start, history.snapshot, lists, originalOf, isForeign);
}

function extend<T>(
  history: History<T>,
  edits: Edit[],
  before: unknown,
  now: number,
  settings: Settings,
): History<T> {
  const open = history.open ?? { below: history.past, settled: [], start: before };
  const latest = open.start === before ? edits : editsSince(open.start, history, settings);
  const step = latest.length ? [...open.settled, latest] : open.settled;
  return {
    ...history,
    past: step.length ? trim(push(open.below, step), settings.limit) : open.below,
    future: undefined,
    open: { ...open, lastEditAt: now },
  };
}

/** Others' changes stay: the edits that would overwrite them are struck from every step. */
function yieldTo<T>(history: History<T>, changes: Edit[]): History<T> {
  const isRuledOut = conflictTest(changes);
  const past = withoutEdits(history.past, isRuledOut);
  const { open } = history;
  // An open step whose edits cancelled out is not on the stack, and has nothing to go on with.
  const isOnTop = open && history.past !== open.below && past;
  return {
    ...history,
    past,
    future: withoutEdits(history.future, isRuledOut),
    open: isOnTop
      ? { ...open, below: past.rest, settled: past.step, start: history.snapshot }
      : undefined,
  };
}
