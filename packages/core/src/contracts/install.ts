import { hasMethod } from '../data/kind';
import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { runtime } from '../runtime/graph/runtime';
import { wakeEveryScope } from '../runtime/graph/unscoped';
import { findNode } from '../runtime/store/handle';
import { registryListeners } from '../runtime/store/shared';
import type { Readable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { contractError, contractOf, type ContractEntry, type Provider } from './entry';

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
  const node = hasMethod(contract, 'subscribe') && findNode(contract);
  const entry = node && contractOf(node);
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
    for (const listener of registryListeners) listener();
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
