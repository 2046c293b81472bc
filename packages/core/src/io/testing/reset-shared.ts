import { contractError, rejectWaiting } from '../../features/contract/entry';
import { setProvider } from '../../features/contract/provide';
import { commit } from '../../runtime/graph/commit';
import { batch } from '../../runtime/graph/flush';
import { runtime } from '../../runtime/graph/runtime';

/**
 * Forgets every `shared` name and every provider, so that the next test starts on an empty page.
 * Contracts read their fallback again, calls that still wait reject, and `load` may run anew.
 *
 * @example
 * afterEach(resetShared);
 */
export function resetShared(): void {
  runtime.shared?.clear();
  batch(() => {
    for (const entry of runtime.contracts?.values() ?? []) {
      const problem =
        'was reset while a call waited for its owner. Provide a fake one in the test.';
      rejectWaiting(entry, contractError(entry.name, problem));
      entry.requested = false;
      commit(entry.hydrated, undefined);
      entry.node.rendered = entry.hydrated.rendered = undefined;
      setProvider(entry, undefined);
    }
  });
}
