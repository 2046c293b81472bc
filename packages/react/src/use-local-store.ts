import { untrack } from '@crosstore/core';
import * as React from 'react';

/**
 * Gives the component its own result of `create`, for as long as it is mounted: a store, or several
 * with their actions. It does not subscribe.
 *
 * @example
 * const draft = useLocalStore(() => createStore(''));
 * const text = useStore(draft);
 */
export function useLocalStore<S>(create: () => S): S {
  return React.useState(() => untrack(create))[0];
}
