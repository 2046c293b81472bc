import type { GraphNode } from '../../runtime/protocol';
import { computed } from '../../runtime/store/computed';
import { findNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { resourceOf, Wait } from './slots';
import type { Resource, ResourceState } from './types';

export interface Suspension<T, Initial> {
  state: ResourceState<T, Initial>;
  /** There is no value for the current source yet. False during a refresh, which has the last one. */
  suspends: boolean;
}

/**
 * A resource as a framework with Suspense needs it. While it `suspends`, wait for `settled()`.
 *
 * @example
 * const { state, suspends } = useStore(suspensionOf(user));
 * if (suspends) throw user.settled();
 */
export function suspensionOf<T, Initial>(
  resource: Resource<T, Initial, unknown>,
): Readable<Suspension<T, Initial>> {
  const node: GraphNode | undefined =
    typeof resource?.settled === 'function' ? findNode(resource) : undefined;
  const loadState = node && resourceOf(node)?.loadState;
  if (!loadState) {
    throw new TypeError(
      'Crosstore: only a resource can suspend. Pass one from resource(), or call useStore().',
    );
  }
  return computed(() => {
    const { state, wait } = loadState.get();
    return { state: state as ResourceState<T, Initial>, suspends: wait === Wait.Value };
  });
}
