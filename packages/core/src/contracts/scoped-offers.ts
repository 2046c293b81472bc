// A contract has one owner for the whole process, but a server's plugin or component calls `provide`
// in every request, with a store and actions that may be that visitor's alone.

import { currentScope } from '../runtime/graph/per-scope';
import { resolve } from '../runtime/graph/runtime';
import { nodeSlot } from '../runtime/slots';
import { computed } from '../runtime/store/computed';
import type { ContractEntry, Provider } from './entry';

type Offer = Omit<Provider, 'read'>;

/**
 * Makes an offer give way, in each scope, to the one that the same owner made there. A scope that made
 * none takes this one, since it may come from a module that a request happened to import.
 */
export function preferringOwnScope(entry: ContractEntry, offer: Offer): Offer {
  if (!currentScope()) return offer;
  const byScope = nodeSlot<Map<string, Offer>>('scoped-offers@1');
  const key = `${offer.standIn ? 'stand-in' : 'owner'} ${offer.owner}`;
  const node = resolve(entry.node);
  byScope.set(node, new Map(byScope.get(node)).set(key, offer));

  const current = (): Offer => byScope.get(resolve(entry.node))?.get(key) ?? offer;
  return {
    ...offer,
    store: computed(() => current().store.get()),
    itemStore: () => current().itemStore(),
    has: (action) => current().has(action),
    call: (action, args) => current().call(action, args),
  };
}
