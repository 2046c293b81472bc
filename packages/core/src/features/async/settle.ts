import { shallowEqual } from '../../data/shallow-equal';
import { perScope } from '../../runtime/graph/per-scope';
import { read } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import { upstreamOf } from '../../runtime/graph/upstream';
import type { GraphNode } from '../../runtime/protocol';
import { computed } from '../../runtime/store/computed';
import type { Readable } from '../../runtime/store/types';
import { loadStateNodes, Wait, type LoadState } from './slots';

/** A resource whose source reads one that is loading has not settled, whatever its status says. */
export function loadStateWithSources(
  definition: GraphNode<LoadState['state']>,
): Readable<LoadState> {
  return computed(
    () => {
      const node = resolve(definition);
      const state = read(node);
      const waits = [...upstreamOf(node)]
        .filter((source) => loadStateNodes.has(source))
        .map((source) => (read(source) as LoadState).wait);
      // A state that was seeded or recorded has no sources to ask.
      if (!waits.length && state.status === 'loading') waits.push(Wait.Value);
      return { state, wait: Math.max(Wait.Nothing, ...waits) };
    },
    { equals: shallowEqual },
  );
}

/** Makes `settled()`. All who wait at one time in one scope share a promise and a subscription. */
export function createSettled(loadState: Readable<LoadState>): () => Promise<unknown> {
  const waiting = perScope((): { promise?: Promise<unknown> | undefined } => ({}));

  return () => {
    const shared = waiting();
    if (shared.promise) return shared.promise;
    let isSettled = false;
    const promise = new Promise((resolve, reject) => {
      let stop: (() => void) | undefined = undefined;
      stop = loadState.subscribe(({ state, wait }) => {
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
