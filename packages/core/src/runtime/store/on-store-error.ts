import { storeNamedIn } from '../graph/node';
import { runtime, untrack } from '../graph/runtime';
import { upstreamOf } from '../graph/upstream';
import type { GraphNode, Named } from '../protocol';
import { untilAborted, type SignalOptions } from '../signal';
import { slot } from '../slots';

type ErrorHandler = (error: unknown, details: { store: string | undefined }) => void;

export const errorHandlers: Set<ErrorHandler> = /* @__PURE__ */ slot(
  'error-handlers@1',
  () => new Set(),
);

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
    // A function of its own, so that one handler can be added twice and removed once.
    const entry: ErrorHandler = (error, details) => handler(error, details);
    errorHandlers.add(entry);
    runtime.report = reportToHandlers;
    return () => {
      errorHandlers.delete(entry);
      if (!errorHandlers.size) runtime.report = undefined;
    };
  });
}

function reportToHandlers(error: unknown, concerned?: Named): void {
  const store = storeNamedIn(error) ?? (concerned && nameOfOrigin(error, concerned));
  for (const handler of [...errorHandlers]) {
    try {
      untrack(() => handler(error, { store }));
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
