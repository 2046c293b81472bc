import { storeError } from '../../runtime/graph/node';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope, report } from '../../runtime/graph/runtime';
import type { Named } from '../../runtime/protocol';

/** A longer delay overflows `setTimeout`, which then fires at once. */
const MAX_DELAY = 0x7fff_ffff;

export interface Pace {
  debounce?: number | undefined;
  throttle?: number | undefined;
}

export interface Pacer {
  /** Asks for the job to run, now or when the pace allows. */
  request(): void;
  cancel(): void;
}

export function checkDelay(node: Named, delay: unknown): void {
  if (typeof delay === 'number' && delay >= 0 && delay <= MAX_DELAY) return;
  throw storeError(
    node,
    `was given a delay of ${String(delay)}. Give a number of milliseconds, from 0 to ${MAX_DELAY}.`,
  );
}

/**
 * Spaces out the runs of `job`, which are in the current scope. `debounce` waits for a pause.
 * `throttle` runs at once and then once a period; with `debounce` it is the longest wait.
 */
export function createPacer(job: () => void, { debounce, throttle }: Pace, store: Named): Pacer {
  const scope = currentScope();
  let pause: ReturnType<typeof setTimeout> | undefined;
  let period: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;

  const cancel = (): void => {
    clearTimeout(pause);
    clearTimeout(period);
    pause = period = undefined;
    isDue = false;
  };
  // The timers are settled before the job runs, so that the job may itself request or cancel.
  const run = (): void => {
    cancel();
    if (debounce === undefined && throttle !== undefined) period = setTimeout(onTimer, throttle);
    job();
  };
  const onTimer = (): void => {
    if (!isDue) return cancel();
    try {
      inScope(scope, run, undefined);
    } catch (error) {
      report(error, store);
    }
  };
  const request = (): void => {
    isDue = true;
    if (debounce !== undefined) {
      clearTimeout(pause);
      pause = setTimeout(onTimer, debounce);
      if (throttle !== undefined) period ??= setTimeout(onTimer, throttle);
    } else if (period === undefined) run();
  };
  return { request, cancel };
}
