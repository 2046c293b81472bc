// Every app that uses another team's state ships this file. What only an owner needs is in provide.ts.

import { shallowEqual } from '../data/shallow-equal';
import { contractError, contracts, entryNamed } from './entry';
import type { ItemLookup, LoadState, Provider, Waiter } from './entry';
import type { ActionsOf, Contract, ContractOptions, ItemOf } from './types';
import { batch } from '../runtime/graph/flush';
import { guard } from '../runtime/graph/guard';
import { createNode } from '../runtime/graph/node';
import { read } from '../runtime/graph/read';
import { inScope, report, resolve, runtime, untrack } from '../runtime/graph/runtime';
import { wakeEveryScope } from '../runtime/graph/unscoped';
import type { NodeOptions } from '../runtime/protocol';
import { createHandle, findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

// These two stay private, so that the declarations of a package of contracts spell them out.
type NoActions = Record<never, never>;

/** What `key` adds to a contract. */
type Items<Item, Key> = {
  /** The store of one item, which reads `undefined` while the item is absent. */
  item(key: Key): Readable<Item | undefined>;
  /** The keys, in order. It changes only with membership or order. */
  readonly keys: Readable<readonly Key[]>;
  readonly size: Readable<number>;
};

/**
 * Names state that another app owns. The result is a read-only store: it holds `fallback` until an
 * owner calls `provide`, and then follows the owner's store. Calls of its actions wait for the owner.
 *
 * @example
 * const cart = contract<Line[], { add(id: string): void }>('shop/cart@1', { fallback: [] });
 * await cart.actions.add('tea');
 */
export function contract<
  Fallback,
  Actions extends ActionsOf<Actions> = NoActions,
  Key = string | number,
  T = Fallback,
>(
  name: string,
  options: ContractOptions<T> & { fallback: Fallback; key: (item: ItemOf<T>) => Key },
): Contract<T, Actions> & Items<ItemOf<T>, Key>;
export function contract<Fallback, Actions extends ActionsOf<Actions> = NoActions, T = Fallback>(
  name: string,
  options: ContractOptions<T> & { fallback: Fallback },
): Contract<T, Actions>;
export function contract<T extends void = void, Actions extends ActionsOf<Actions> = NoActions>(
  name: string,
  options?: Pick<ContractOptions<T>, 'timeout' | 'load'> & { fallback?: never },
): Contract<T, Actions>;
export function contract(
  name: string,
  options: Partial<ContractOptions<unknown>> = {},
): Contract<unknown> {
  if (typeof name !== 'string') throw new TypeError('Crosstore: contract() needs a name.');
  const { fallback, schema, key, load } = options;
  // A longer delay overflows a timer, which then ends at once.
  const timeout = Math.min(options.timeout ?? 10_000, 2e9);
  const entry = entryNamed(name);
  const { waiting } = entry;

  const setLoadState = (state: LoadState): void => {
    entry.loadState = state;
    batch(() => wakeEveryScope(entry.loading));
  };
  const loadOwner = async (): Promise<void> => {
    if (!load || entry.provider || entry.requested) return;
    entry.requested = true;
    try {
      setLoadState('loading');
      // The owner outlives the request that first wanted it.
      await inScope(undefined, untrack, load);
      setLoadState('waiting');
    } catch (cause) {
      entry.requested = false;
      const error = contractError(name, `failed to load its owner: ${cause}`, {
        cause,
        code: 'load-failed',
      });
      for (const waiter of waiting) waiter.reject(error);
      report(error, node);
      setLoadState('failed');
    }
  };

  // A view that shows `status` mounts and unmounts subscribers, which must not retry in a loop.
  const start = (): unknown =>
    (entry.loadState === 'failed' && entry.loading.live.size) || loadOwner();

  /** A store that follows the owner, and that sends for one when it is subscribed to. */
  const derive = <V>(
    compute: (provider: Provider | undefined) => V,
    options?: NodeOptions<V>,
  ): Readable<V> => {
    const derived = createNode(fallback as V, () => compute(read(resolve(entry.node))), options);
    derived.start = start;
    return createHandle(derived);
  };
  const value = derive(
    (provider): unknown => {
      const source = provider ?? read(resolve(entry.hydrated));
      // A scope has its own copy of the fallback.
      const { initial } = resolve(node);
      return source ? source.read(initial, schema) : initial;
    },
    { name },
  );
  const node = findNode(value)!;
  contracts.callers.set(node, { entry, options, timeout });

  const index = derive(() => new Map((value.get() as never[]).map((item) => [key!(item), item])));
  const itemsOf = (provider?: Provider): ItemLookup => provider?.items?.(options) ?? index.get();
  /** An item's store stays the same while it is subscribed to, so a component may ask on each render. */
  const liveItems = new Map<unknown, Readable<unknown>>();
  const item = (itemKey: unknown): Readable<unknown> => {
    const store: Readable<unknown> =
      liveItems.get(itemKey) ?? derive((provider) => itemsOf(provider).get(itemKey));
    findNode(store)!.start = () => {
      liveItems.set(itemKey, store);
      start();
      return () => liveItems.delete(itemKey);
    };
    return store;
  };

  const withOwner = <R>(job: (provider: Provider) => R): Promise<R> =>
    new Promise((fulfil, reject) => {
      const scope = runtime.currentScope?.();
      // An owner that has just arrived runs the earlier calls first.
      if (entry.provider && [...waiting].every((waiter) => waiter.scope !== scope)) {
        return fulfil(job(entry.provider));
      }
      if (guard) job = guard.keep(job);
      const waiter: Waiter = {
        scope,
        run: (provider) => fulfil(job(provider)),
        reject(error) {
          waiting.delete(waiter);
          clearTimeout(waiter.timer);
          reject(error);
        },
        timer: setTimeout(() => {
          const problem = `has no owner after ${timeout} ms. Load the app that provides it.${contracts.otherVersions?.(name) ?? ''}`;
          waiter.reject(contractError(name, problem, { code: 'timeout' }));
        }, timeout),
      };
      waiting.add(waiter);
      void loadOwner();
    });

  return {
    ...value,
    ...(key && {
      item,
      keys: derive((provider) => [...itemsOf(provider).keys()], { equals: shallowEqual }),
      size: derive((provider) => itemsOf(provider).size),
    }),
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
    provided: derive((provider) => !!provider),
    status: derive((provider) =>
      provider ? (provider.status?.(options) ?? 'ready') : read(resolve(entry.loading.node)),
    ),
    whenProvided: () => withOwner(() => {}),
  };
}
