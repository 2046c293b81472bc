import type { GraphNode, Scope } from '../protocol';
import { createNode } from './node';
import { resolve, runtime, untrack } from './runtime';

export function currentScope(): Scope | undefined {
  return runtime.currentScope?.();
}

/** For a feature's own state: each scope gets its own result of `create`, on first asking. */
export function perScope<T extends object>(create: () => T): () => T {
  const key: GraphNode<T | undefined> = createNode<T | undefined>(undefined);
  return () => (resolve(key).value ??= untrack(create));
}
