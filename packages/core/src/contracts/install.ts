import { hasMethod } from '../data/kind';
import { afterBatch } from '../runtime/graph/after-batch';
import { commit } from '../runtime/graph/commit';
import { batch } from '../runtime/graph/flush';
import { inScope, resolve, runtime } from '../runtime/graph/runtime';
import { wakeEveryScope } from '../runtime/graph/unscoped';
import type { Scope } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import { registryListeners } from '../runtime/store/shared';
import type { Readable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { contractError, contracts, type Caller, type ContractEntry, type Provider } from './entry';
import { itemLookups } from './items';
import { lend } from './lend';
import { offersIn, providerIn, storeOffers } from './offers';
import { createSource } from './source';

/**
 * Provides in `scope` alone, or without it in all. Throws if another owner provides the contract there.
 * Returns the function that withdraws.
 */
export function install(
  entry: ContractEntry,
  offer: Omit<Provider, 'read'>,
  scope?: Scope,
): () => void {
  const { owner, store, standIn } = offer;
  const current = providerIn(entry, scope);
  const rival = current && !current.standIn && current.owner !== owner && current;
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
  const others = offersIn(entry, scope).filter(
    (other) => other.owner !== owner || !other.standIn !== !standIn,
  );
  setOffers(entry, [provider, ...others], scope);
  return () =>
    setOffers(
      entry,
      offersIn(entry, scope).filter((other) => other !== provider),
      scope,
    );
}

function otherVersions(name: string): string {
  const unversioned = (full: string): string => full.replace(/@[^/]*$/, '');
  return [...contracts.entries.values()]
    .filter(
      (other) => providerIn(other, undefined) && unversioned(other.name) === unversioned(name),
    )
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
export function setOffers(entry: ContractEntry, offers: Provider[], scope?: Scope): void {
  const previous = providerIn(entry, scope);
  storeOffers(entry, scope, offers);
  const provider = providerIn(entry, scope);
  if (provider === previous) return;
  batch(() => {
    // The server's value is older than the last that was shown, and may be a signed-out user's.
    if (!provider) inScope(scope, () => commit(resolve(entry.hydrated), undefined), undefined);
    for (const listener of registryListeners) listener();
    wakeEveryScope(entry);
    // Other apps made those calls: a transaction that is open here must not take them back.
    if (runtime.journal) afterBatch(() => runWaiting(entry));
  });
  if (!runtime.journal) runWaiting(entry);
}

function runWaiting(entry: ContractEntry): void {
  for (const waiter of entry.waiting) {
    const provider = providerIn(entry, waiter.scope);
    if (!provider) continue;
    entry.waiting.delete(waiter);
    clearTimeout(waiter.timer);
    try {
      withExactCause(undefined, () => inScope(waiter.scope, waiter.run, provider));
    } catch (error) {
      waiter.reject(error);
    }
  }
}
