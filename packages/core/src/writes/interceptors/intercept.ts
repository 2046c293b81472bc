import { storeError } from '../../runtime/graph/node';
import { untilAborted, type SignalOptions } from '../../runtime/signal';
import { requireWritableNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { isBackedByComputed } from '../../runtime/store/views';
import { addStage } from '../pipeline';
import { runInterceptor } from './run-interceptor';
import { guard } from './guard';
import { interceptView } from './intercept-view';
import type { Interceptor } from './types';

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
  const guarded = guard(node, interceptor);
  return untilAborted(options?.signal, () =>
    node.parents
      ? interceptView(node, guarded)
      : addStage(node, { run: (write, next) => runInterceptor(guarded, write, next) }),
  );
}
