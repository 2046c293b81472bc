import { deepCopy } from '../../data/deep-copy';
import { getIn, type Path } from '../../data/path';
import { isObject, isOpaque } from '../../data/plain';
import type { GraphNode, Scope } from '../protocol';
import { createNode, storeError } from './node';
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
  const twin = scope.get(node) as GraphNode<T> | undefined;
  return twin ?? addTwin(scope, node, deepCopy(node.initial, { instances: true }));
}

/** Gives a definition its stand-in within a scope, which starts from `initial`. */
export function addTwin<T>(scope: Scope, node: GraphNode<T>, initial: T): GraphNode<T> {
  const { compute } = node;
  // A reader in another scope may ask for a check, so the twin finds its own way in.
  const twin = createNode(initial, compute && (() => inScope(scope, compute, undefined)), node);
  twin.scope = scope;
  if (isObject(initial)) twin.onWrite = refuseSharedInstance.bind(node);
  if (node.start) twin.start = node.start;
  scope.set(node, twin);
  return twin;
}

/** To write back the object that a store holds says that it was edited, and this one is not a copy. */
function refuseSharedInstance(
  this: GraphNode,
  path: Path,
  previous: unknown,
  value: unknown,
): void {
  if (value !== previous || !isObject(value) || value !== getIn(this.initial, path)) return;
  // `patch` may only be passing a service along.
  if (path.length && isOpaque(value)) return;
  throw storeError(
    this,
    'was given back an object that cannot be copied, and that all scopes share. Make a new one in each scope, and set() that.',
  );
}

/** Makes a definition stand for a fixed value within a scope, whatever it would compute. */
export function addConstant<T>(scope: Scope, node: GraphNode<T>, value: T): void {
  const twin = createNode(value, undefined, node);
  twin.scope = scope;
  scope.set(node, twin);
}
