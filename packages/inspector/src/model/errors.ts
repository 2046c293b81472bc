import { errorHandlers, onStoreError } from '../core';
import type { Log } from './log';
import { parseStack, traceOf } from './stack';

/** Logs the errors that have no caller to go to, each with the script that threw it. */
export function watchErrors(log: Log, signal: AbortSignal): void {
  onStoreError(
    (error, { store = '' }) => {
      const trace = traceOf(parseStack(Object(error).stack));
      log.add({ kind: 'error', store, ...log.stamp(), error, trace: () => trace });
      // Any handler takes errors away from the console, and this one must not.
      if (errorHandlers.size === 1) (globalThis.reportError ?? console.error)(error);
    },
    { signal },
  );
}
