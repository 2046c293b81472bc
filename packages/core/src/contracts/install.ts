import { hasMethod } from '../data/kind';
import { afterBatch } from '../runtime/graph/after-batch';
import { commit } from '../runtime/graph/commit';
import { batch } from '../runtime/graph/flush';
import { resolve, runtime } from '../runtime/graph/runtime';
import { wakeEveryScope } from '../runtime/graph/unscoped';
import { findNode } from '../runtime/store/handle';
import { registryListeners } from '../runtime/store/shared';
import type { Readable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { contractError, contracts, type Caller, type ContractEntry, type Provider } from './entry';
import { itemLookups } from './items';
import { lend } from './lend';
import { createSource } from './source';

/** Throws if another owner provides the contract. Returns the function that withdraws. */
export function install(entry: ContractEntry, offer: Omit<Provider, 'read'>): () => void {
  const { owner, store, standIn } = offer;
  const others = (entry.offers ?? []).filter(
    (other) => other.owner !== owner || !other.standIn !== !standIn,
  );
  const rival = others.find((other) => !other.standIn);
  if (rival && !standIn) {
    throw contractError(
      entry.name,
      `is provided by "${rival.owner}", so "${owner}" cannot provide it. Withdraw the first, or use another name.`,
    );
  }
  const { read } = createSource(entry, owner, lend(store));
  const provider: Provider = {
    ...offer,
    read,
    // `entry` stands for the fallback, since no owner has it as a value.
    status: ({ schema }) => (schema && read(entry, schema) === entry ? 'invalid' : 'ready'),
    items: itemLookups(offer.itemStore),
  };
  contracts.otherVersions = otherVersions;
  setOffers(entry, [...others, provider]);
  return () =>
    setOffers(
      entry,
      entry.offers!.filter((other) => other !== provider),
    );
}

function otherVersions(name: string): string {
  const unversioned = (full: string): string => full.replace(/@[^/]*$/, '');
  return [...contracts.entries.values()]
    .filter((other) => other.provider && unversioned(other.name) === unversioned(name))
    .map((other) => ` "${other.name}" is provided.`)
    .join('');
}

export function requireCaller(contract: Readable<unknown>, feature: string): Caller {
  const node = hasMethod(contract, 'subscribe') && findNode(contract);
  const caller = node && contracts.callers.get(node);
  if (caller) return caller;
  throw new TypeError(`Crosstore: ${feature}() needs a contract. Pass one from contract().`);
}

/**
 * Readers in every scope hear of it in one batch. Each call that was waiting is then a batch of its
 * own, and so an undo step of its own, as it would have been had the owner loaded first.
 */
export function setOffers(entry: ContractEntry, offers: Provider[]): void {
  entry.offers = offers;
  const provider = offers.find(({ standIn }) => !standIn) ?? offers.at(-1);
  if (provider === entry.provider) return;
  batch(() => {
    entry.provider = provider;
    // The server's value is older than the last that was shown, and may be a signed-out user's.
    if (!provider) commit(resolve(entry.hydrated), undefined);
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
