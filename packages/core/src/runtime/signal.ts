export interface SignalOptions {
  /** Stops it when aborted. One that is aborted already starts nothing. */
  signal?: AbortSignal | undefined;
}

/**
 * Calls `start`, unless `signal` is aborted, and stops what it started when `signal` aborts. Returns
 * the function that stops it sooner.
 */
export function untilAborted(signal: AbortSignal | undefined, start: () => () => void): () => void {
  return isAborted(signal) ? () => {} : stopOnAbort(signal, start());
}

/** Ask before starting anything: it also refuses what is no signal. */
export function isAborted(signal: AbortSignal | undefined): boolean {
  if (!signal || typeof signal.addEventListener === 'function') return !!signal?.aborted;
  throw new TypeError('Crosstore: signal must be an AbortSignal. Pass controller.signal.');
}

/** Calls `stop` when `signal` aborts, or now if it has. The result calls it too, and frees the signal. */
export function stopOnAbort(signal: AbortSignal | undefined, stop: () => void): () => void {
  if (!signal) return stop;
  const end = (): void => {
    signal.removeEventListener('abort', end);
    stop();
  };
  if (signal.aborted) stop();
  else signal.addEventListener('abort', end);
  return end;
}
