import { createNode } from '../graph/node';
import { createHandle } from './handle';
import type { ComputedOptions, Readable } from './types';

/**
 * Makes a store whose value follows the stores that `compute` reads. It runs only when its value is
 * wanted and one of them has changed.
 *
 * @example
 * const total = computed(() => price.get() * quantity.get());
 */
export function computed<T>(compute: () => T, options?: ComputedOptions<T>): Readable<T> {
  return createHandle(createNode(undefined as T, compute, options));
}
