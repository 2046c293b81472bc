import type { Path } from '../../data/path';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope } from '../../runtime/graph/runtime';
import { withExactCause } from '../cause';
import type { Write } from '../slots';
import { keysOfWrite } from '../write-paths';
import type { Interceptor } from './types';

/** Calls an interceptor with a write. What it writes to other stores does not inherit that write's cause. */
export function runInterceptor<T>(
  interceptor: Interceptor<T>,
  write: Write<T>,
  next: (value: T) => void,
  path: Path = keysOfWrite(write.path, write.previous, write.value),
): void {
  const { value, previous, action, origin, hold } = write;
  const scope = currentScope();
  let isPassed = false;
  let resume = (pass: () => void): void => pass();
  withExactCause(undefined, () =>
    interceptor({ value, previous, action, origin, path }, (passed) => {
      isPassed = true;
      inScope(scope, resume, () => next(passed));
    }),
  );
  if (hold && !isPassed) resume = hold();
}
