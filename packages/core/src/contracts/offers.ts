// A server's plugin or component calls `provide` in every request, with a store and actions that may be
// that visitor's alone. It cannot be told from a module that a request happened to import, so an offer
// that is made in a scope serves that scope and no other.
import { currentScope } from '../runtime/graph/per-scope';
import { report } from '../runtime/graph/runtime';
import type { Scope } from '../runtime/protocol';
import { contractError, type ContractEntry, type Provider } from './entry';

/** The offers of one scope, or without it those for all scopes. Latest first. */
export function offersIn(entry: ContractEntry, scope: Scope | undefined): Provider[] {
  return entry.offers?.get(scope ?? entry) ?? [];
}

/** An owner comes before any stand-in, and then a scope's own offer before the others. */
export function providerIn(entry: ContractEntry, scope: Scope | undefined): Provider | undefined {
  const offers = offersIn(entry, scope).concat(scope ? offersIn(entry, undefined) : []);
  return offers.find(({ standIn }) => !standIn) ?? offers[0];
}

export function storeOffers(
  entry: ContractEntry,
  scope: Scope | undefined,
  offers: Provider[],
): void {
  // Defined here and not with the entry, which keeps callers small.
  if (!entry.offers)
    Object.defineProperty(entry, 'provider', {
      get: () => currentProvider(entry),
      configurable: true,
    });
  (entry.offers ??= new WeakMap()).set(scope ?? entry, offers);
  if (scope) entry.warnsOfScope ??= true;
}

function currentProvider(entry: ContractEntry): Provider | undefined {
  const scope = currentScope();
  const provider = providerIn(entry, scope);
  if (!provider && scope && entry.warnsOfScope && !entry.offers!.has(scope)) {
    entry.warnsOfScope = false;
    const problem =
      'was provided inside another request, so this one has no owner. To serve all visitors, call provide() inside withoutScope(). Otherwise call it first in every request.';
    report(contractError(entry.name, problem), entry);
  }
  return provider;
}
