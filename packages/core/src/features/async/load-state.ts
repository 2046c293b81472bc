// A resource's state is a function of two things: the current request, and the last result.

import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { plainOf } from '../../data/unwrap';
import { Wait, type LoadState } from './slots';

export interface LoadRequest {
  source: unknown;
  /** What is compared, since the source itself may be edited in place. */
  copy: unknown;
  /** How often the resource has been refreshed or reset. */
  attempt: number;
  /** The source function threw. */
  failure?: { error: unknown };
}

export interface LoadResult {
  /** The last good value. */
  value: unknown;
  /** Absent once another source has been requested. Returns `undefined` if it cannot tell. */
  isFor?(source: unknown): boolean | undefined;
  attempt?: number;
  failure?: { error: unknown };
  fromServer?: boolean;
  /** Cached, so that a source that comes back within a batch gives the very same state. */
  loadState?: LoadState;
}

export function createRequest(readSource: () => unknown, attempt: number): LoadRequest {
  try {
    const source = readSource();
    // A deep view shows later writes too. Taking its data also tracks all that is within it.
    return { source, copy: deepCopy(source, { unwrap: plainOf }), attempt };
  } catch (error) {
    return { source: undefined, copy: undefined, attempt, failure: { error } };
  }
}

export function isSameRequest(a: LoadRequest, b: LoadRequest): boolean {
  return a.attempt === b.attempt && deepEqual(a.copy, b.copy);
}

export function loadStateFor(
  request: LoadRequest,
  result: LoadResult | undefined,
  initial: unknown,
): LoadState {
  const { value } = result ?? { value: initial };
  if (request.failure) return failed(value, request.failure.error);
  if (request.source == null) return loadState('idle', initial, Wait.Nothing);
  if (!result?.isFor?.(request.copy)) return loadState('loading', value, Wait.Value);
  if (result.attempt !== request.attempt) {
    return loadState('loading', value, result.failure ? Wait.Value : Wait.Refresh);
  }
  return (result.loadState ??= result.failure
    ? failed(value, result.failure.error)
    : loadState('ready', value, Wait.Nothing));
}

function loadState(status: 'idle' | 'loading' | 'ready', value: unknown, wait: Wait): LoadState {
  return { state: { status, value, error: undefined }, wait };
}

function failed(value: unknown, error: unknown): LoadState {
  return { state: { status: 'error', value, error }, wait: Wait.Nothing };
}
