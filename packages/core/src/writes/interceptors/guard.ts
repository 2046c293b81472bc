import { storeError } from '../../runtime/graph/node';
import type { GraphNode } from '../../runtime/protocol';
import type { Interceptor } from './types';

/** Far more than a write that settles needs, and far less than the stack holds. */
const MAX_NESTING = 50;

/** `interceptor`, with errors for two mistakes that would overflow the stack or wipe the store. */
export function guard<T>(node: GraphNode<T>, interceptor: Interceptor<T>): Interceptor<T> {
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
