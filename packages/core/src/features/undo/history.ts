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
  /** Its edits up to the last change of others. */
  settled: Step;
  /** This page's changes since, as one, so that those that cancel out leave nothing. */
  latest?: Change;
  lastEditAt: number;
}

export interface Settings {
  limit: number;
  group: number;
}

/** Conflicts are kept until they outnumber the steps by this many. */
const SPARE_CONFLICTS = 100;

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
    else if (!next.paused) next = extend(next, change, edits, now, settings.limit);
    else {
      // What moved array items unrecorded would send the recorded edits to the wrong ones.
      const splices = edits.filter(({ kind }) => kind === 'splice');
      next = withConflicts(next, splices);
    }
  }
  return settings.group ? next : { ...next, open: undefined };
}

function isOwn({ origin }: Change): boolean {
  return !origin || origin === 'history';
}

function extend(
  history: History,
  change: Change,
  edits: Edit[],
  now: number,
  limit: number,
): History {
  const open: Omit<OpenStep, 'lastEditAt'> = history.open ?? { below: history.past, settled: [] };
  const latest = open.latest ? mergeChanges([open.latest, change]) : change;
  if (open.latest) edits = editsOf(latest, false);
  const step = edits.length ? [...open.settled, { edits, time: history.time }] : open.settled;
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
  // Applying them takes a pass over the history, which this spreads over as many edits.
  if ((conflicts?.count ?? 0) > (past?.size ?? 0) + (future?.size ?? 0) + SPARE_CONFLICTS) {
    const filter = conflictFilter(conflicts);
    [past, future, conflicts] = [mapSteps(past, filter), mapSteps(future, filter), undefined];
  }
  // An open step whose edits cancelled out is not on the stack, and has nothing to go on with.
  const open =
    history.open && history.past !== history.open.below && past
      ? { below: past.rest, settled: past.step, lastEditAt: history.open.lastEditAt }
      : undefined;
  return { ...history, past, future, conflicts, time, open };
}
