import { pageWindow } from '../runtime/page-window';
import { markSynced } from '../replica/synced';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';

/** Hears, ahead of the page's own listeners, that it goes into the back/forward cache or comes out. */
export function onCached(type: 'pagehide' | 'pageshow', handler: () => void): () => void {
  const listener = (event: PageTransitionEvent): void => {
    if (event.persisted) handler();
  };
  pageWindow().addEventListener?.(type, listener, { capture: true });
  return () => pageWindow().removeEventListener?.(type, listener, { capture: true });
}

/**
 * As `markSynced`, except for the task in which the page comes out of the cache. Whoever wrote
 * meanwhile has usually gone, so `persist` must look at storage then.
 */
export function markSyncedExceptOnReturn(own: GraphNode, onReturn: () => void): () => void {
  const scope = currentScope();
  let unmark: (() => void) | undefined = markSynced(own);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const lift = (): void => {
    clearTimeout(timer);
    unmark = void unmark?.();
  };
  const stopShowing = onCached('pageshow', () => {
    onReturn();
    lift();
    timer = setTimeout(() => (unmark = inScope(scope, markSynced, own)));
  });
  return () => {
    stopShowing();
    lift();
  };
}
