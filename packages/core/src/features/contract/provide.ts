import { hasMethod } from '../../data/kind';
import { isObject, type Dictionary } from '../../data/plain';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { runtime, untrack } from '../../runtime/graph/runtime';
import { wakeEveryScope } from '../../runtime/graph/unscoped';
import type { ContractEntry, Provider } from '../../runtime/shared-format';
import { untilAborted } from '../../runtime/signal';
import { findNode, readableHandle, requireNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { withCause, withExactCause } from '../../writes/cause';
import { contractError } from './entry';
import { createSource } from './source';
import type { Contract, ProvideOptions } from './types';

/**
 * Makes this app the owner of a contract: every caller on the page follows `store`, and their calls
 * run `actions`. Calls that were waiting run now, so set up saving and checks first. Returns the
 * function that withdraws.
 *
 * @example
 * provide(cart, { owner: 'cart', store: lines, actions: { add: (id) => lines.put({ id }) } });
 */
export function provide<T, Actions>(
  contract: Contract<T, Actions>,
  options: ProvideOptions<NoInfer<T>, NoInfer<Actions>>,
): () => void {
  const entry = requireEntry(contract, 'provide');
  const { owner, store, actions = {}, signal } = options ?? {};
  if (typeof owner !== 'string' || !owner || !isObject(actions)) {
    throw contractError(
      entry.name,
      "needs an owner's name, and its actions by name. Write provide(cart, { owner: 'cart', store, actions: { add } }).",
    );
  }
  const source = readableHandle(requireNode(store, 'provide'));
  const provider = createProvider(entry, owner, source, actions as Dictionary);

  return untilAborted(signal, () => install(entry, provider));
}

/** Throws if another owner provides the contract. Returns the function that withdraws. */
export function install(entry: ContractEntry, provider: Provider): () => void {
  const { owner } = provider;
  const current = entry.provider?.owner ?? owner;
  if (current !== owner) {
    throw contractError(
      entry.name,
      `is provided by "${current}", so "${owner}" cannot provide it. Withdraw the first, or use another name.`,
    );
  }
  setProvider(entry, provider);
  return () => {
    if (entry.provider === provider) setProvider(entry, undefined);
  };
}

export function requireEntry(contract: Readable<unknown>, feature: string): ContractEntry {
  const entry = hasMethod(contract, 'subscribe') && findNode(contract)?.contract;
  if (entry) return entry;
  throw new TypeError(`Crosstore: ${feature}() needs a contract. Pass one from contract().`);
}

/**
 * Readers in every scope hear of it in one batch. Each call that was waiting is then a batch of its
 * own, and so an undo step of its own, as it would have been had the owner loaded first.
 */
export function setProvider(entry: ContractEntry, provider: Provider | undefined): void {
  batch(() => {
    entry.provider = provider;
    wakeEveryScope(entry);
    // Other apps made those calls: a transaction that is open here must not take them back.
    if (runtime.journal) afterBatch(() => runWaiting(entry));
  });
  if (!runtime.journal) runWaiting(entry);
}

function runWaiting(entry: ContractEntry): void {
  for (const waiter of entry.waiting) {
    const { provider } = entry;
    if (!provider) return;
    entry.waiting.delete(waiter);
    clearTimeout(waiter.timer);
    try {
      withExactCause(undefined, () => waiter.run(provider));
    } catch (error) {
      waiter.reject(error);
    }
  }
}

function createProvider(
  entry: ContractEntry,
  owner: string,
  store: Readable<unknown>,
  actions: Dictionary,
): Provider {
  // The methods of an owner's class count, but not what every object inherits.
  const has = (action: string): boolean =>
    (!(action in {}) || Object.hasOwn(actions, action)) && typeof actions[action] === 'function';
  return {
    ...createSource(entry, owner, store),
    has,
    call(action, args) {
      if (!has(action)) {
        throw contractError(
          entry.name,
          `has no action "${action}" from its owner "${owner}". Deploy an owner that has it.`,
        );
      }
      const call = { name: `${entry.name}/${action}`, args };
      return withCause({ action: call, call }, () =>
        untrack(() => (actions[action] as (...args: unknown[]) => unknown)(...args)),
      );
    },
  };
}
