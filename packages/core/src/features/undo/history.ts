import { mergeChanges, mergeRuns, type Change } from '../../writes/changes';
import { addConflicts, conflictFilter, type Conflicts } from './conflicts';
import type { Edit } from './edits';
import { editsOf } from './edits-of';
import { mapSteps, push, trim, type Stack, type Step } from './stack';

/** One scope's history. It is replaced, never changed. */
export interface History {
  past?: Stack;
  future?: Stack;
  conflicts?: Conflicts;
  /** How many changes of others it has seen. */
  time: number;
  paused?: boolean;
  /** The latest step, while later edits may still join it. */
  open?: OpenStep | undefined;
}

interface OpenStep {
  /** The stack beneath it. */
  below: Stack;
  /** Its earlier edits, which no later change is merged with. */
  closed: Step;
  /** This page's changes since those, merged into one, so that any that cancel out leave nothing. */
  latest?: Change;
  lastEditAt: number;
}

export interface Settings {
  limit: number;
  group: number;
}

/** Conflicts are kept until they outnumber the steps by this many. */
const SPARE_CONFLICTS = 100;

/**
 * A merge reads both changes. So that an edit does not get slower as its group grows, it is not
 * merged with a change that has this many more records than it has itself.
 */
const MAX_EXTRA_RECORDS = 100;

/** The history after one batch's changes. */
export function record(history: History, changes: Change[], settings: Settings): History {
  const now = Date.now();
  const sinceLastEdit = now - (history.open?.lastEditAt ?? -Infinity);
  const isGrouped = sinceLastEdit >= 0 && sinceLastEdit < settings.group;
  let next: History = { ...history, open: isGrouped ? history.open : undefined };

  // Own changes in a row are taken together: if they cancel out, the redo steps must survive.
  for (const change of mergeRuns(changes, (a, b) => isOwn(a) && isOwn(b))) {
    const edits = editsOf(change, !isOwn(change));
    if (!edits.length) continue;
    if (!isOwn(change)) next = withConflicts(next, edits);
    else if (!next.paused) next = addOwnChange(next, change, edits, now, settings.limit);
    else {
      // An unrecorded splice shifts indexes, so earlier edits would apply to the wrong items.
      const splices = edits.filter(({ kind }) => kind === 'splice');
      next = withConflicts(next, splices);
    }
  }
  return settings.group ? next : { ...next, open: undefined };
}

function isOwn({ origin }: Change): boolean {
  return !origin || origin === 'history';
}

function addOwnChange(
  history: History,
  change: Change,
  edits: Edit[],
  now: number,
  limit: number,
): History {
  const extraRecords = (history.open?.latest?.records.length ?? 0) - change.records.length;
  const kept = extraRecords > MAX_EXTRA_RECORDS ? closeLatest(history, history.past) : history.open;
  const open: Omit<OpenStep, 'lastEditAt'> = kept ?? { below: history.past, closed: [] };
  const latest = open.latest ? mergeChanges([open.latest, change]) : change;
  if (open.latest) edits = editsOf(latest, false);
  const step = edits.length ? [...open.closed, { edits, time: history.time }] : open.closed;
  return {
    ...history,
    past: step.length ? trim(push(open.below, step), limit) : open.below,
    future: undefined,
    open: { ...open, latest, lastEditAt: now },
  };
}

function withConflicts(history: History, edits: Edit[]): History {
  const time = history.time + 1;
  let { past, future } = history;
  let conflicts = addConflicts(history.conflicts, edits, time);
  // Applying conflicts takes a pass over the history. Waiting for this many amortises it.
  if ((conflicts?.count ?? 0) > (past?.size ?? 0) + (future?.size ?? 0) + SPARE_CONFLICTS) {
    const filter = conflictFilter(conflicts);
    [past, future, conflicts] = [mapSteps(past, filter), mapSteps(future, filter), undefined];
  }
  return { ...history, past, future, conflicts, time, open: closeLatest(history, past) };
}

/** The open step with all its edits closed. `stack` is the history's past, filtered or not. */
function closeLatest({ open, past }: History, stack: Stack): OpenStep | undefined {
  // A step whose edits cancelled out is not on the stack, so the next edit starts a new one.
  if (!open || past === open.below || !stack) return undefined;
  return { below: stack.rest, closed: stack.step, lastEditAt: open.lastEditAt };
}
