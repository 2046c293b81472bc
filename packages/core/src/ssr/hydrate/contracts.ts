import type { ContractEntry } from '../../contracts/entry';
import { createSource } from '../../contracts/source';
import { commit } from '../../runtime/graph/commit';
import { amongRendered, pinRendered, unpinRendered } from '../../runtime/graph/rendered';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';

/** Every caller in the current scope reads `value` while there is no owner. The owner's store is its own. */
export function replaceFallback(entry: ContractEntry, value: unknown): void {
  commit(
    resolve(entry.hydrated),
    createSource(entry, 'the server', () => value),
  );
}

/** Among the rendered values a contract is as the server had it, whether or not its owner has loaded here. */
export function pinContract(
  entry: ContractEntry,
  rendered: { value: unknown; provided: boolean | undefined } | undefined,
): void {
  const source = rendered && createSource(entry, 'the server', () => rendered.value);
  amongRendered(() => commit(resolve(entry.hydrated), source));
  pinRendered(entry.loading.node, 'waiting');
  // Nothing calls an action among the rendered values, so a source can stand for the provider.
  if (rendered) pinRendered(entry.node as GraphNode, rendered.provided ? source : undefined);
  else unpinRendered(entry.node);
}
