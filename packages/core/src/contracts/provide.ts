import { hasMethod } from '../data/kind';
import { isObject, type Dictionary } from '../data/plain';
import { contractError, type ItemStore } from './entry';
import { install, requireCaller } from './install';
import type { Contract, ProvideOptions } from './types';
import { guard } from '../runtime/graph/guard';
import { currentScope } from '../runtime/graph/per-scope';
import { untrack } from '../runtime/graph/runtime';
import { untilAborted } from '../runtime/signal';
import { computed } from '../runtime/store/computed';
import { findNode, readableHandle } from '../runtime/store/handle';
import { withCause } from '../writes/cause';

/**
 * Makes this app the owner of a contract: every caller on the page follows `store`, and their calls
 * run `actions`. Calls that were waiting run now, so set up saving and checks first. Inside a
 * request it serves that request alone. Returns the function that withdraws.
 *
 * @example
 * provide(cart, { owner: 'cart', store: lines, actions: { add: (id) => lines.put({ id }) } });
 */
export function provide<T, Actions>(
  contract: Contract<T, Actions>,
  options: ProvideOptions<NoInfer<T>, NoInfer<Actions>>,
): () => void {
  const { entry, options: declared } = requireCaller(contract, 'provide');
  const { owner, store, actions = {}, standIn, signal } = options ?? {};
  if (typeof owner !== 'string' || !owner || !isObject(actions)) {
    throw contractError(
      entry.name,
      "needs an owner's name, and its actions by name. Write provide(cart, { owner: 'cart', store, actions: { add } }).",
    );
  }
  const hasValue = 'fallback' in declared;
  if (store && !hasValue) {
    throw contractError(entry.name, 'has no fallback, so it takes no store. Give contract() one.');
  }
  const node = hasMethod(store, 'subscribe') && findNode(store);
  if (hasValue && !node) {
    throw new TypeError(
      "Crosstore: provide() needs a Crosstore store. Wrap Pinia's or Vue's state in fromVue(), and another library's store in fromExternal().",
    );
  }
  const source = node ? readableHandle(node) : computed(() => {});
  const itemStore =
    store && 'item' in store && 'keys' in store ? (store as unknown as ItemStore) : undefined;
  const methods = actions as Dictionary;

  // The methods of an owner's class count, but not what every object inherits.
  const has = (action: string): boolean =>
    (!(action in {}) || Object.hasOwn(methods, action)) && typeof methods[action] === 'function';
  const call = (action: string, args: unknown[]): unknown => {
    if (!has(action)) {
      const problem = `has no action "${action}" from its owner "${owner}". Deploy an owner that has it.`;
      throw contractError(entry.name, problem, { code: 'no-action' });
    }
    const call = { name: `${entry.name}/${action}`, args };
    return withCause({ action: call, call }, () =>
      untrack(() => (methods[action] as (...args: unknown[]) => unknown)(...args)),
    );
  };

  const offer = { owner, store: source, itemStore: () => itemStore, standIn, has, call };
  guard?.checkWrite(findNode(contract)!);
  return untilAborted(signal, () => install(entry, offer, currentScope()));
}
