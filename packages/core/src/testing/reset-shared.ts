import { contractError, contracts, type ContractEntry } from '../contracts/entry';
import { setOffers } from '../contracts/install';
import { commit } from '../runtime/graph/commit';
import { batch } from '../runtime/graph/flush';
import { amongRendered, unpinRendered } from '../runtime/graph/rendered';
import { resolve } from '../runtime/graph/runtime';
import { wakeEveryScope } from '../runtime/graph/unscoped';
import { sharedValues } from '../runtime/store/shared';
import { received } from '../ssr/received';

/**
 * Forgets every `shared` name and every provider, so that the next test starts on an empty page.
 * Contracts read their fallback again, calls that still wait reject, and `load` may run anew.
 *
 * @example
 * afterEach(resetShared);
 */
export function resetShared(): void {
  sharedValues.clear();
  batch(() => {
    for (const entry of contracts.entries.values()) {
      const problem =
        'was reset while a call waited for its owner. Provide a fake one in the test.';
      for (const waiter of entry.waiting) waiter.reject(contractError(entry.name, problem));
      entry.requested = false;
      entry.loadState = 'waiting';
      wakeEveryScope(entry.loading);
      forgetHydration(entry);
      setOffers(entry, []);
      // What remains was offered inside scopes.
      entry.offers = entry.warnsOfScope = undefined;
      wakeEveryScope(entry);
    }
  });
}

function forgetHydration({ node, hydrated }: ContractEntry): void {
  commit(hydrated, undefined);
  amongRendered(() => commit(resolve(hydrated), undefined));
  unpinRendered(node);
  received().delete(hydrated);
}
