import { runtime } from '../runtime/graph/runtime';

/** An object that identifies the scope that code is running in, or `undefined` outside any. */
export function currentScope(): object | undefined {
  return runtime.currentScope?.();
}
