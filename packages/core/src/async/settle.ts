import { shallowEqual } from '../data/shallow-equal';
import type { GraphNode } from '../graph/node';
import { perScope } from '../graph/per-scope';
import { read } from '../graph/read';
import { resolve } from '../graph/runtime';
import { upstreamOf } from '../graph/upstream';
import { computed } from '../store/computed';
import type { Readable } from '../store/types';
import { Wait, type Outlook, type ResourceNode } from './types';

/** A resource whose source reads one that is loading has not settled, whatever its status says. */
export function outlookWithSources(own: GraphNode<Outlook['state']>): Readable<Outlook> {
  return computed(
    () => {
      const node = resolve(own);
      const state = read(node);
      const waits = [...upstreamOf(node)]
        .filter((source: ResourceNode) => source.holdsOutlook)
        .map((source) => (read(source) as Outlook).wait);
      // A state that was seeded or recorded has no sources to ask.
      if (!waits.length && state.status === 'loading') waits.push(Wait.Value);
      return { state, wait: Math.max(Wait.Nothing, ...waits) };
    },
    { equals: shallowEqual },
  );
}

/** Makes `settled()`. All who wait at one time in one scope share a promise and a subscription. */
export function createSettled(outlook: Readable<Outlook>): () => Promise<unknown> {
  const waiting = perScope((): { promise?: Promise<unknown> | undefined } => ({}));

  return () => {
    const shared = waiting();
    if (shared.promise) return shared.promise;
    let isSettled = false;
    const promise = new Promise((resolve, reject) => {
      let stop: (() => void) | undefined = undefined;
      stop = outlook.subscribe(({ state, wait }) => {
        if (wait !== Wait.Nothing || isSettled) return;
        isSettled = true;
        shared.promise = undefined;
        stop?.();
        if (state.status === 'error') reject(state.error);
        else resolve(state.value);
      });
      if (isSettled) stop();
    });
    // The error is in the resource's state too, so a caller may ignore the promise.
    promise.catch(() => {});
    if (!isSettled) shared.promise = promise;
    return promise;
  };
}
