// A resource's state is a function of two things: what is being asked now, and the last answer.

import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { plainOf } from '../../data/unwrap';
import { Wait, type LoadState } from '../../runtime/shared-format';

export interface Question {
  source: unknown;
  /** What is compared, since the source itself may be edited in place. */
  copy: unknown;
  /** How often the resource has been refreshed. */
  attempt: number;
  /** The source function threw. */
  failure?: { error: unknown };
}

export interface Answer {
  /** The last good value. */
  value: unknown;
  /** Absent once another source has been asked for. Returns `undefined` if it cannot tell. */
  fits?(source: unknown): boolean | undefined;
  attempt?: number;
  failure?: { error: unknown };
  fromServer?: boolean;
  /** Kept, so that a source that comes back within a batch gives the very same state. */
  outlook?: LoadState;
}

export function ask(readSource: () => unknown, attempt: number): Question {
  try {
    const source = readSource();
    // A deep view shows later writes too. Taking its data also tracks all that is within it.
    return { source, copy: deepCopy(source, { unwrap: plainOf }), attempt };
  } catch (error) {
    return { source: undefined, copy: undefined, attempt, failure: { error } };
  }
}

export function isSameQuestion(a: Question, b: Question): boolean {
  return a.attempt === b.attempt && deepEqual(a.copy, b.copy);
}

export function outlookFor(
  question: Question,
  answer: Answer | undefined,
  initial: unknown,
): LoadState {
  const { value } = answer ?? { value: initial };
  if (question.failure) return failed(value, question.failure.error);
  if (question.source == null) return outlook('idle', initial, Wait.Nothing);
  if (!answer?.fits?.(question.copy)) return outlook('loading', value, Wait.Value);
  if (answer.attempt !== question.attempt) {
    return outlook('loading', value, answer.failure ? Wait.Value : Wait.Refresh);
  }
  return (answer.outlook ??= answer.failure
    ? failed(value, answer.failure.error)
    : outlook('ready', value, Wait.Nothing));
}

function outlook(status: 'idle' | 'loading' | 'ready', value: unknown, wait: Wait): LoadState {
  return { state: { status, value, error: undefined }, wait };
}

function failed(value: unknown, error: unknown): LoadState {
  return { state: { status: 'error', value, error }, wait: Wait.Nothing };
}
