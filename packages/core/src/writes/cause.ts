import { batch } from '../runtime/graph/flush';
import { runtime } from '../runtime/graph/runtime';
import type { Cause } from '../runtime/protocol';

/** A batch whose writes carry `cause`, on top of the cause that is in force. */
export function withCause<T>(cause: Cause, write: () => T): T {
  return withExactCause({ ...runtime.cause, ...cause }, write);
}

/** The cause ends before the batch does: what subscribers write does not inherit it. */
export function withExactCause<T>(cause: Cause | undefined, write: () => T): T {
  return batch(() => {
    const outer = runtime.cause;
    runtime.cause = cause;
    try {
      return write();
    } finally {
      runtime.cause = outer;
    }
  });
}
