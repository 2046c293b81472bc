import type { Path } from '../../data/path';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope } from '../../runtime/graph/runtime';
import type { Write } from '../../runtime/shared-format';
import { withExactCause } from '../cause';
import type { Interceptor } from './types';

/** Calls an interceptor with a write. What it writes to other stores does not inherit that write's cause. */
export function runInterceptor<T>(
  interceptor: Interceptor<T>,
  { value, previous, action, origin, joint }: Write<T>,
  path: Path,
  next: (value: T) => void,
): void {
  const scope = currentScope();
  let isPassed = false;
  let resume = (write: () => void): void => write();
  withExactCause(undefined, () =>
    interceptor({ value, previous, action, origin, path }, (passed) => {
      isPassed = true;
      inScope(scope, resume, () => next(passed));
    }),
  );
  if (joint && !isPassed) resume = joint.hold();
}
