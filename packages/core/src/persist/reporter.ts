import { messageOf } from '../data/message-of';
import { storeError } from '../runtime/graph/node';
import { report } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { NewerData } from './envelope';

export type PersistStatus = 'loading' | 'ready' | 'error';
export type Verb = 'load' | 'save' | 'clear';

export interface Reporter {
  /** Whether something has failed since the last success. */
  hasFailed(): boolean;
  setStatus(status: PersistStatus): void;
  succeed(): void;
  /** Reports a fault, unless it is the same as before, and returns its error. */
  fail(verb: Verb, fault: unknown): Error;
  /** Reports that the stored text cannot be used, and what becomes of it. */
  refuseText(fault: unknown): void;
  /** Reports that the value was loaded without the parts that do not fit the schema. */
  noteDropped(issues: string): void;
  errorOf(verb: Verb, problem: string): Error;
}

/** Tells the user how loading and saving go: through `status`, and through `onError`. */
export function createReporter(
  definition: GraphNode,
  status: Writable<PersistStatus>,
  { key, onError }: { key: string; onError?: ((error: Error) => void) | undefined },
  inScope: (job: () => void) => void,
): Reporter {
  /** Since the last success. A full storage would otherwise report each keystroke. */
  const reported = new Set<string>();
  const setStatus = (next: PersistStatus): void => inScope(() => status.set(next));
  const errorOf = (verb: Verb, problem: string): Error =>
    storeError({ name: definition.name ?? key }, `could not ${verb} "${key}"${problem}`);

  function fail(verb: Verb, fault: unknown, outcome = ''): Error {
    const problem = messageOf(fault);
    const fullStop = outcome && !/[.!?]$/.test(problem) ? '.' : '';
    const error = errorOf(verb, `: ${problem}${fullStop}${outcome}`);
    error.cause = (fault as Error | undefined)?.cause ?? fault;
    setStatus('error');
    if (reported.has(problem)) return error;
    reported.add(problem);
    tell(error);
    return error;
  }

  function tell(error: Error): void {
    try {
      inScope(() => (onError ?? report)(error));
    } catch (handlerError) {
      report(handlerError, definition);
    }
  }

  return {
    hasFailed: () => reported.size > 0,
    setStatus,
    errorOf,
    fail,
    noteDropped: (issues) =>
      tell(
        errorOf(
          'load',
          ` whole (${issues}). The rest is loaded, and the text is kept under "${key}.backup" before anything replaces it.`,
        ),
      ),
    succeed() {
      reported.clear();
      setStatus('ready');
    },
    refuseText(fault) {
      if (fault instanceof NewerData) {
        fail('load', fault, ' It stays as it is, and changes are not saved.');
      } else {
        // Each damaged text gets a backup of its own, and so a report of its own.
        reported.clear();
        fail('load', fault, ` It is kept under "${key}.backup" before anything replaces it.`);
      }
    },
  };
}
