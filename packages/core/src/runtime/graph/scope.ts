import { deepCopy } from '../../data/deep-copy';
import type { GraphNode, Scope } from '../protocol';
import { createNode } from './node';
import { inScope, runtime } from './runtime';

/** Has every copy of the library look for scopes from now on. */
export function enableScopes(): void {
  if (!runtime.enter) {
    let current: Scope | undefined;
    runtime.currentScope = () => current;
    runtime.enter = (scope, job, argument) => {
      const outer = current;
      current = scope;
      try {
        return job(argument);
      } finally {
        current = outer;
      }
    };
  }
  runtime.resolve ??= resolveInCurrentScope;
}

export function openScope(): Scope {
  enableScopes();
  return new WeakMap();
}

function resolveInCurrentScope<T>(node: GraphNode<T>): GraphNode<T> {
  const scope = runtime.currentScope!();
  if (!scope) return node;
  return (
    (scope.get(node) as GraphNode<T> | undefined) ?? addTwin(scope, node, deepCopy(node.initial))
  );
}

/** Gives a handle's node its stand-in within a scope, which starts from `initial`. */
export function addTwin<T>(scope: Scope, node: GraphNode<T>, initial: T): GraphNode<T> {
  const { compute } = node;
  // A reader in another scope may ask for a check, so the twin finds its own way in.
  const twin = createNode(initial, compute && (() => inScope(scope, compute, undefined)), node);
  twin.scope = scope;
  if (node.start) twin.start = node.start;
  scope.set(node, twin);
  return twin;
}

/** Makes a handle's node stand for a fixed value within a scope, whatever it would compute. */
export function addConstant<T>(scope: Scope, node: GraphNode<T>, value: T): void {
  const twin = createNode(value, undefined, node);
  twin.scope = scope;
  scope.set(node, twin);
}
