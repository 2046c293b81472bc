import { runtime, untrack } from '../graph/runtime';

/**
 * Receives, from the whole page, the errors that have no caller to go to: a subscriber that threw,
 * an endless loop, a storage fault. Returns the function that removes the handler.
 *
 * @example
 * onStoreError((error) => monitoring.capture(error));
 */
export function onStoreError(handler: (error: unknown) => void): () => void {
  // Taken as a handler, it would swallow every error on the page.
  if (typeof handler !== 'function') {
    throw new TypeError('Crosstore: onStoreError() takes a function. Pass the handler itself.');
  }
  const handlers = (runtime.errorHandlers ??= new Set());
  // Wrapped, so that one function can be added twice and removed once.
  const entry = { handler };
  handlers.add(entry);
  runtime.report = reportToHandlers;
  return () => {
    handlers.delete(entry);
    if (!handlers.size) runtime.report = undefined;
  };
}

function reportToHandlers(error: unknown): void {
  for (const { handler } of [...runtime.errorHandlers!]) {
    try {
      untrack(() => handler(error));
    } catch (handlerError) {
      (globalThis.reportError ?? console.error)(handlerError);
    }
  }
}
