import { same } from '../data/plain';
import { afterBatch } from '../runtime/graph/after-batch';
import { lastEditOf } from '../runtime/graph/edits';
import { onRollback } from '../runtime/graph/journal';
import { perScope } from '../runtime/graph/per-scope';
import { read } from '../runtime/graph/read';
import { resolve, runtime, untrack } from '../runtime/graph/runtime';
import type { Action, GraphNode, Origin } from '../runtime/shared-format';
import { rootsOf } from '../runtime/store/views';
import { installPipeline } from './pipeline';

/** Writes to one store that followed each other within a batch, and had one origin and action. */
export interface Change<T> {
  previous: T;
  value: T;
  origin: Origin | undefined;
  action: Action | undefined;
  /** `previous` was edited in place, so only a copy taken earlier shows what changed. */
  inPlace: boolean;
}

export interface ChangeWatch {
  /** Reports what the open batch has changed so far now, not at its end. */
  drain(): void;
  stop(): void;
}

/** The start of a change, which ends where the next one starts. */
interface Start<T> extends Omit<Change<T>, 'value'> {
  lastEdit: number;
  earlier: Start<T> | undefined;
}

/**
 * Calls `onChanges` at the end of each batch that changed the store by any route, with who changed
 * what, in order. A failed transaction leaves no trace. Unlike a subscriber it starts nothing, and
 * with `everyScope` it follows the handle into each scope, and is called there.
 */
export function watchChanges<T>(
  own: GraphNode<T>,
  onChanges: (changes: Change<T>[]) => void,
  { everyScope = false }: { everyScope?: boolean } = {},
): ChangeWatch {
  const pendingInScope = perScope((): { last?: Start<T> | undefined } => ({}));
  const currentValue = (): T => untrack(() => read(resolve(own)));
  let stopped = false;

  const replaceLast = (start: Start<T> | undefined): void => {
    const pending = pendingInScope();
    const { last } = pending;
    onRollback(() => (pending.last = last));
    pending.last = start;
  };

  const beforeWrite = (): void => {
    const { last } = pendingInScope();
    const { origin, action, inPlace = false } = runtime.cause ?? {};
    if (last && last.origin === origin && last.action === action) {
      last.inPlace ||= inPlace;
      return;
    }
    const previous = currentValue();
    const lastEdit = lastEditOf(resolve(own));
    replaceLast({ previous, origin, action, inPlace, lastEdit, earlier: last });
    if (!last) afterBatch(drain);
  };

  const drain = (): void => {
    let start = pendingInScope().last;
    if (!start || stopped) return;
    replaceLast(undefined);
    const changes: Change<T>[] = [];
    let value = currentValue();
    let lastEdit = lastEditOf(resolve(own));
    for (; start; start = start.earlier) {
      const { previous, origin, action } = start;
      const inPlace = start.inPlace || start.lastEdit !== lastEdit;
      if (inPlace || !same(previous, value))
        changes.push({ previous, value, origin, action, inPlace });
      value = previous;
      lastEdit = start.lastEdit;
    }
    if (changes.length) untrack(() => onChanges(changes.reverse()));
  };

  const list = everyScope ? 'watchers' : 'scopeWatchers';
  const hosts = rootsOf(own).map((root): GraphNode => {
    installPipeline(root);
    return everyScope ? root : resolve(root);
  });
  for (const host of hosts) host[list] = [...(host[list] ?? []), beforeWrite];

  return {
    drain,
    stop() {
      stopped = true;
      for (const host of hosts) host[list] = host[list]!.filter((other) => other !== beforeWrite);
    },
  };
}
