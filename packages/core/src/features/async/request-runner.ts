import { deepEqual } from '../../data/deep-equal';
import { afterBatch } from '../../runtime/graph/after-batch';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope } from '../../runtime/graph/runtime';
import type { Readable, Writable } from '../../runtime/store/types';
import { isSameRequest, loadStateFor, type LoadResult, type LoadRequest } from './load-state';
import type { Loader } from './types';

export interface RequestRunner {
  /** While started, it sends each request that has no result yet. */
  start(): () => void;
  /** The last result, if it may be shown for `request`. */
  resultFor(request: LoadRequest): LoadResult | undefined;
  /** Drops what remains of earlier attempts, also while it is not started. */
  dropOutdated(): void;
}

/**
 * Makes one scope's requests for a resource. It acts as a subscriber, so a source that comes and
 * goes within a batch or a failed transaction costs no request.
 */
export function createRequestRunner(
  requests: Readable<LoadRequest>,
  results: Writable<LoadResult | undefined>,
  load: Loader<unknown, unknown>,
  initial: () => unknown,
  keepPrevious: boolean | undefined,
): RequestRunner {
  const scope = currentScope();
  let inFlight: { request: LoadRequest; controller: AbortController } | undefined;
  let abortTimer: ReturnType<typeof setTimeout> | undefined;
  let hadSource = false;
  let isSubscribed = false;
  let shown: { request: LoadRequest; result: LoadResult | undefined } | undefined;

  // Another source's value carries over only a change that was seen to happen. Unseen, the source
  // may have been null in between: one user left, and the next must not get their data.
  function resultFor(request: LoadRequest): LoadResult | undefined {
    const result = results.get();
    if (!result || (result.isFor && result.isFor(request.copy) !== false)) return result;
    if (!keepPrevious || shown?.result !== result) return undefined;
    return isSubscribed || deepEqual(shown.request.copy, request.copy) ? result : undefined;
  }

  function abort(): void {
    const aborted = inFlight;
    inFlight = undefined;
    aborted?.controller.abort();
  }

  function send(request: LoadRequest): void {
    const sent = (inFlight = { request, controller: new AbortController() });
    const { signal } = sent.controller;
    const finish = (outcome: Partial<LoadResult>): void => {
      if (inFlight !== sent) return;
      inFlight = undefined;
      const { value } = results.get() ?? { value: initial() };
      const isFor = (source: unknown): boolean => deepEqual(source, request.copy);
      results.set({ value, isFor, attempt: request.attempt, ...outcome });
    };
    new Promise((resolve) => resolve(load(request.source, { signal }))).then(
      (value) => inScope(scope, finish, { value }),
      (error) => inScope(scope, finish, { failure: { error } }),
    );
  }

  function update(): void {
    const request = requests.get();
    let result = resultFor(request);
    const { status } = loadStateFor(request, result, undefined).state;
    if (inFlight && (status !== 'loading' || !isSameRequest(inFlight.request, request))) abort();

    if (status === 'idle') {
      // What one user loaded must not show while the next one's loads. But the server's result may
      // have arrived before the source that it is for.
      if (hadSource || !results.get()?.fromServer) results.set(undefined);
    } else if (status === 'loading') {
      if (result?.isFor && !result.isFor(request.copy)) result = { value: result.value };
      if (result !== results.get()) results.set(result);
    }
    hadSource = status !== 'idle';
    shown = { request, result };
    isSubscribed = true;
    if (status === 'loading' && !inFlight) send(request);
  }

  function start(): () => void {
    clearTimeout(abortTimer);
    let stops: (() => void)[] | undefined = [];
    // The resource is being computed now, so a loader that read it would meet a cycle.
    afterBatch(() => stops?.push(requests.subscribe(update), results.subscribe(update)));
    return () => {
      for (const stop of stops!) stop();
      stops = undefined;
      isSubscribed = false;
      // StrictMode and keyed lists leave and come back within one task.
      if (inFlight) abortTimer = setTimeout(() => inScope(scope, abort, undefined));
    };
  }

  function dropOutdated(): void {
    const { attempt } = requests.get();
    if (inFlight && inFlight.request.attempt !== attempt) abort();
    if (shown && shown.request.attempt !== attempt) shown = undefined;
  }

  return { start, resultFor, dropOutdated };
}
