import { storeError } from '../../runtime/graph/node';
import type { GraphNode } from '../../runtime/protocol';
import { untilAborted, type SignalOptions } from '../../runtime/signal';
import { requireWritableNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { isBackedByComputed } from '../../runtime/store/views';
import { addGuard } from './guard-stage';
import { runInterceptor } from './run-interceptor';
import { interceptView } from './intercept-view';
import type { Interceptor } from './types';

/** Far more than a write that settles needs, and far less than the stack holds. */
const MAX_NESTING = 50;

/**
 * Shows `interceptor` every write to the store, by any route, before it applies. It may pass the
 * write on, alter it, delay it or drop it; what it throws goes to the writer. Interceptors run in
 * the order in which they were added. Returns the function that removes it.
 *
 * @example
 * intercept(volume, ({ value }, next) => next(Math.min(value, 11)));
 */
export function intercept<T>(
  store: Writable<T>,
  interceptor: Interceptor<T>,
  options?: SignalOptions,
): () => void {
  const node = requireWritableNode(store, 'intercept');
  if (typeof interceptor !== 'function') {
    throw storeError(node, 'was given no interceptor. Pass (write, next) => next(write.value).');
  }
  if (isBackedByComputed(node)) {
    throw storeError(node, 'is computed, so no write reaches it. Intercept the stores it reads.');
  }
  const checked = withChecks(node, interceptor);
  return untilAborted(options?.signal, () =>
    node.parents
      ? interceptView(node, checked)
      : addGuard(node, { run: (write, next) => runInterceptor(checked, write, next) }),
  );
}

/** `interceptor`, with errors for two mistakes that would overflow the stack or wipe the store. */
function withChecks<T>(node: GraphNode<T>, interceptor: Interceptor<T>): Interceptor<T> {
  let nesting = 0;
  return (write, next) => {
    if (nesting >= MAX_NESTING) {
      throw storeError(node, 'is written endlessly by its interceptor. Pass the change to next().');
    }
    nesting++;
    try {
      interceptor(write, (...passed) => {
        if (!passed.length) throw storeError(node, 'got no value from next(). Write next(value).');
        next(...passed);
      });
    } finally {
      nesting--;
    }
  };
}
