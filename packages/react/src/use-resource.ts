import { untrack, type Resource } from '@crosstore/core';
import { suspensionOf } from '@crosstore/core/adapter';
import * as React from 'react';
import { useStore } from './use-store';

/**
 * Returns the resource's value. It suspends until there is one for the current source, and throws a
 * failure to the nearest error boundary. During a `refresh()` it keeps showing the last value.
 *
 * @example
 * const user = useResource(userResource); // under <Suspense>
 */
export function useResource<T, Initial, Idle>(resource: Resource<T, Initial, Idle>): T | Idle {
  const suspension = React.useMemo(() => suspensionOf(resource), [resource]);
  const shown = useStore(suspension);
  // While hydrating, `shown` is what the server recorded, and no waiting would ever change that.
  const lacksValue = shown.suspends || shown.state.status === 'error';
  const { state, suspends } = lacksValue ? untrack(suspension.get) : shown;

  // Thrown, as React 18 has no `use`.
  if (suspends) throw resource.settled();
  if (state.status === 'error') throw state.error;
  return state.value as T | Idle;
}
