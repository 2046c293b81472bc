import type { Action, Origin } from '../../runtime/protocol';

export interface InterceptedWrite<T> {
  value: T;
  previous: T;
  /** The reducer or action that made the write. */
  action: Action | undefined;
  /** Where the value came from, when it was not code on this page. */
  origin: Origin | undefined;
  /** Nothing outside these keys changes. Empty when the whole value is written. */
  path: readonly unknown[];
}

/** Calls `next` to pass a write on, altered or not, now or later. Without that it is dropped. */
export type Interceptor<T> = (write: InterceptedWrite<T>, next: (value: T) => void) => void;
