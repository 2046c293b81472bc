import { contracts, type Action } from '../core';
import type { CallEntry, Log } from './log';
import { captureTrace, traceOfCall } from './stack';

/** Logs each call of a contract's action. Returns the function that finds the call behind a write. */
export function watchCalls(
  log: Log,
  signal: AbortSignal,
): (action: Action | undefined) => CallEntry | undefined {
  // A call and its writes have one `args` array, also when the call had to wait for the owner.
  const calls = new WeakMap<object, CallEntry>();
  const outer = contracts.traceCall;

  // A method, so that its frame keeps this name in a minified bundle.
  const { traceCall } = {
    traceCall(call: Action, run: () => Promise<unknown>): Promise<unknown> {
      const proceed = (): Promise<unknown> => outer?.(call, run) ?? run();
      if (signal.aborted || log.isPaused) return proceed();

      const slash = call.name.lastIndexOf('/');
      const store = call.name.slice(0, slash);
      const ownerNow = (): string | undefined => contracts.entries.get(store)?.provider?.owner;
      let owner = ownerNow();
      let outcome: CallEntry['status'] | undefined;
      const entry: CallEntry = {
        kind: 'call',
        store,
        ...log.stamp(),
        trace: captureTrace(traceOfCall),
        action: call.name.slice(slash + 1),
        args: call.args,
        // A call that waits runs as soon as there is an owner.
        get owner() {
          return outcome ? owner : (owner ??= ownerNow());
        },
        get status() {
          return outcome ?? (entry.owner ? 'running' : 'waiting');
        },
      };
      calls.set(call.args, entry);
      log.add(entry);

      const settle = (status: CallEntry['status'], result: unknown): unknown => {
        owner ??= ownerNow();
        outcome = status;
        return (entry.result = result);
      };
      // The caller gets the derived promise, so a rejection that it ignores is still unhandled.
      return proceed().then(
        (result) => settle('done', result),
        (error) => {
          throw settle('failed', error);
        },
      );
    },
  };

  contracts.traceCall = traceCall;
  signal.addEventListener('abort', () => {
    if (contracts.traceCall === traceCall) contracts.traceCall = outer;
  });
  return (action) => action && calls.get(action.args);
}
