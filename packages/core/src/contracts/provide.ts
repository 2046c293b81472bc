import { isObject, type Dictionary } from '../data/plain';
import { contractError, type ContractEntry, type Provider } from './entry';
import { install, requireEntry } from './install';
import { createSource } from './source';
import type { Contract, ProvideOptions } from './types';
import { untrack } from '../runtime/graph/runtime';
import { untilAborted } from '../runtime/signal';
import { readableHandle, requireNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { withCause } from '../writes/cause';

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
