import { deepCopy } from '../../data/deep-copy';
import { inScope } from '../../runtime/graph/runtime';
import { addConstant, addTwin, openScope } from '../../runtime/graph/scope';
import type { GraphNode, Scope } from '../../runtime/protocol';
import { requireNode, writableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { seedCopies } from '../../runtime/store/views';
import { withCause } from '../../writes/cause';

/** Pairs of a store and the value that it starts from. */
export type Seeds<Values extends readonly unknown[]> = {
  readonly [Index in keyof Values]: readonly [Readable<Values[Index]>, NoInfer<Values[Index]>];
};

export interface StoreScope {
  /** Calls `fn`, in which every store has this scope's value until the first `await`. */
  run<T>(fn: () => T): T;
}

/**
 * Makes a separate set of values for all stores. Each starts from its seed, or else from a copy of
 * its initial value.
 *
 * @example
 * const scope = createScope([[api, fakeApi]]);
 * scope.run(() => checkout());
 */
export function createScope<Values extends readonly unknown[] = []>(
  seeds?: Seeds<Values>,
): StoreScope {
  const pairs: unknown = seeds ?? [];
  if (!Array.isArray(pairs) || !pairs.every(Array.isArray)) {
    throw new TypeError(
      'Crosstore: createScope() takes a list of pairs. Write createScope([[store, value]]).',
    );
  }
  const scope = openScope();
  seed(scope, pairs as unknown as Seeds<unknown[]>);
  return { run: (fn) => inScope(scope, () => fn(), undefined) };
}

function seed(scope: Scope, seeds: Seeds<unknown[]>): void {
  const viewSeeds: (() => void)[] = [];
  for (const [store, value] of seeds) {
    const node = requireNode(store, 'createScope');
    if (node.parents && node.write) viewSeeds.push(() => writableHandle(node).set(value));
    else if (node.compute && !node.keyOf) addConstant(scope, node, value);
    else seedCopies().set(addTwin(scope, node, value) as GraphNode, deepCopy(value));
  }
  // A view writes to its parent, whose own seed must be in place by then.
  for (const write of viewSeeds) {
    inScope(scope, () => withCause({ silent: true }, write), undefined);
  }
}
