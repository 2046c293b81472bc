import { storeNamedIn } from '../graph/node';
import { runtime, untrack } from '../graph/runtime';
import { upstreamOf } from '../graph/upstream';
import type { GraphNode, Named } from '../protocol';
import { untilAborted, type SignalOptions } from '../signal';

/**
 * Receives, from the whole page, the errors that have no caller to go to: a subscriber that threw,
 * an endless loop, a storage fault. Returns the function that removes the handler.
 *
 * @example
 * onStoreError((error, { store }) => monitoring.capture(error, { tags: { store } }));
 */
export function onStoreError(
  handler: (error: unknown, details: { store: string | undefined }) => void,
  options?: SignalOptions,
): () => void {
  // Taken as a handler, it would swallow every error on the page.
  if (typeof handler !== 'function') {
    throw new TypeError('Crosstore: onStoreError() takes a function. Pass the handler itself.');
  }
  return untilAborted(options?.signal, () => {
    const handlers = (runtime.errorHandlers ??= new Set());
    // An entry of its own, so that one function can be added twice and removed once.
    const entry = {
      handler: (error: unknown, store?: string) =>
        handler(error, { store: storeNamedIn(error) ?? store }),
      takesStore: true,
    };
    handlers.add(entry);
    runtime.report = reportToHandlers;
    runtime.reporterFor = (store) =>
      runtime.report && ((error) => reportToHandlers(error, store && nameOfOrigin(error, store)));
    return () => {
      handlers.delete(entry);
      if (!handlers.size) runtime.report = undefined;
    };
  });
}

function reportToHandlers(error: unknown, store?: string): void {
  for (const { handler, takesStore } of [...runtime.errorHandlers!]) {
    try {
      untrack(() => (takesStore ? handler(error, store) : handler(error)));
    } catch (handlerError) {
      (globalThis.reportError ?? console.error)(handlerError);
    }
  }
}

/** A computed store or an autorun may only be passing on what a store that it read threw. */
function nameOfOrigin(error: unknown, store: Named): string | undefined {
  let { name } = store;
  for (const source of upstreamOf(store as GraphNode)) {
    if (source.failure && source.failure.error === error) name = source.name ?? name;
  }
  return name;
}
