// Every app that uses another team's state ships this file. What only an owner needs is in provide.ts.

import {
  contractError,
  contracts,
  entryNamed,
  rejectWaiting,
  type Provider,
  type Waiter,
} from './entry';
import type { ActionsOf, Contract, ContractOptions, NoActions } from './types';
import { guard } from '../runtime/graph/guard';
import { createNode } from '../runtime/graph/node';
import { read } from '../runtime/graph/read';
import { inScope, report, resolve, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { readableHandle } from '../runtime/store/handle';

/**
 * Names state that another app owns. The result is a read-only store: it holds `fallback` until an
 * owner calls `provide`, and then follows the owner's store. Calls of its actions wait for the owner.
 *
 * @example
 * const cart = contract<Line[], { add(id: string): void }>('shop/cart@1', { fallback: [] });
 * await cart.actions.add('tea');
 */
export function contract<T, Actions extends ActionsOf<Actions> = NoActions>(
  name: string,
  options: ContractOptions<T>,
): Contract<T, Actions> {
  if (typeof name !== 'string' || !('fallback' in Object(options))) {
    throw new TypeError('Crosstore: contract() needs a name and { fallback }.');
  }
  const { fallback, schema, timeout = 10_000, load } = options;
  // A longer delay overflows a timer, which then ends at once.
  const delay = Math.min(timeout, 2 ** 31 - 1);
  const entry = entryNamed(name);
  const { waiting } = entry;

  const node: GraphNode<T> = createNode(
    fallback,
    () => {
      const source = read(resolve(entry.node)) ?? read(resolve(entry.hydrated));
      // A scope has its own copy of the fallback.
      const { initial } = resolve(node);
      return source ? (source.read(initial, schema) as T) : initial;
    },
    { name },
  );
  const provided = createNode(false, () => !!read(resolve(entry.node)));

  const loadOwner = async (): Promise<void> => {
    if (!load || entry.provider || entry.requested) return;
    entry.requested = true;
    try {
      // The owner outlives the request that first wanted it.
      await inScope(undefined, untrack, load);
    } catch (cause) {
      entry.requested = false;
      const error = contractError(name, `failed to load its owner: ${cause}`, { cause });
      rejectWaiting(entry, error);
      report(error, node);
    }
  };
  node.start = provided.start = loadOwner;
  contracts.callers.set(node, { entry, timeout: delay });

  const withOwner = <R>(job: (provider: Provider) => R): Promise<R> =>
    new Promise((fulfil, reject) => {
      // An owner that has just arrived runs the earlier calls first.
      if (entry.provider && !waiting.size) return fulfil(job(entry.provider));
      const scope = runtime.currentScope?.();
      if (guard) job = guard.keep(job);
      const waiter: Waiter = {
        run: (provider) => fulfil(inScope(scope, job, provider)),
        reject,
        timer: setTimeout(() => {
          waiting.delete(waiter);
          reject(timeoutError(name, timeout));
        }, delay),
      };
      waiting.add(waiter);
      void loadOwner();
    });

  return {
    ...readableHandle(node),
    actions: new Proxy(Object.create(null), {
      // `await` and `JSON.stringify` probe for these two names, and must not make a call.
      get: (known, key) =>
        typeof key !== 'string' || key === 'then' || key === 'toJSON'
          ? undefined
          : (known[key] ??= (...args: unknown[]) => {
              const run = (): Promise<unknown> => withOwner((owner) => owner.call(key, args));
              return contracts.traceCall?.({ name: `${name}/${key}`, args }, run) ?? run();
            }),
    }),
    provided: readableHandle(provided),
    whenProvided: () => withOwner(() => {}),
  };
}

function timeoutError(name: string, timeout: number): Error {
  const unversioned = (full: string): string => full.replace(/@[^/]*$/, '');
  let problem = `has no owner after ${timeout} ms. Load the app that provides it.`;
  for (const [other, { provider }] of contracts.entries) {
    if (provider && unversioned(other) === unversioned(name)) problem += ` "${other}" is provided.`;
  }
  return contractError(name, problem);
}
