// Reduces the graph to the stores that a person would know by name. Selectors, fields, autoruns and
// other unnamed nodes are passed through: their links and subscribers count for the store behind them.

import {
  contractOf,
  contracts,
  findNode,
  formatPath,
  internalNodes,
  isLens,
  resourceOf,
  type ContractEntry,
  type GraphNode,
} from '../core';
import { dependentsOf, holdsValue, peek, type Peeked } from './peek';

export interface Store {
  /** The same object in every listing. */
  id: GraphNode;
  name: string;
  /** Where its value is. For a contract that is the owner's store, if there is an owner. */
  node: GraphNode | undefined;
  contract?: ContractEntry;
  sources: Set<Store>;
  subscribers: number;
}

export interface Listing {
  stores: Store[];
  /** The nodes that take writes, each with the store that it is shown as. */
  writable: Map<GraphNode, Store>;
}

/** The contracts, the stores in `named`, and what is connected to them. */
export function listStores(named: Map<GraphNode, string>): Listing {
  const stores: Store[] = [];
  const byNode = new Map<GraphNode, Store>();

  const add = (id: GraphNode, name: string): Store => {
    const store: Store = { id, name, node: id, sources: new Set(), subscribers: 0 };
    stores.push(store);
    byNode.set(id, store);
    return store;
  };
  const storeOf = (node: GraphNode): Store | undefined => {
    const known = byNode.get(contractOf(node)?.node ?? node);
    const name = known ? undefined : (named.get(node) ?? ownNameOf(node));
    return name ? add(node, name) : known;
  };

  for (const contract of contracts.entries.values()) {
    const node = contract.provider && findNode(contract.provider.store);
    Object.assign(add(contract.node, contract.name), { contract, node });
  }
  for (const store of [...stores]) {
    // An owner's store that has no name of its own is shown as the contract.
    if (store.node && !storeOf(store.node)) byNode.set(store.node, store);
  }
  for (const node of named.keys()) storeOf(node);

  const findSources = (store: Store, start: GraphNode): void => {
    const nodes = new Set([start]);
    const parts = start.mappings?.();
    let unnamed = 0;
    for (const node of nodes) {
      if (internalNodes.has(node)) continue;
      let source = storeOf(node);
      // The stores that a resource keeps its requests in are of no interest.
      if (!source && holdsValue(node) && !resourceOf(start)) {
        const at = parts?.find(({ holder }) => holder === node)?.at;
        const suffix = at?.length ? `.${formatPath(at)}` : ` (source ${++unnamed})`;
        source = add(node, store.name + suffix);
      }
      if (source && source !== store) store.sources.add(source);
      else for (const input of inputsOf(node)) nodes.add(input);
    }
  };
  const countSubscribers = (store: Store): void => {
    const nodes = new Set([store.id, store.node ?? store.id]);
    for (const node of nodes) {
      if ((storeOf(node) ?? store) !== store) continue;
      for (let entry = node.next; entry !== node; entry = entry.next) store.subscribers++;
      for (const dependent of dependentsOf(node)) nodes.add(dependent);
    }
  };
  // The list grows as these two meet named stores.
  for (const store of stores) {
    if (store.node) findSources(store, store.node);
    countSubscribers(store);
  }
  return { stores, writable: new Map([...byNode].filter(([node]) => holdsValue(node))) };
}

/** A contract that waits has the fallback of a caller, or the server's value, if any caller reads it. */
export function valueOf({ id, node }: Store): Peeked {
  const shown = node ?? dependentsOf(id).find(contractOf);
  return shown ? peek(shown) : { status: 'empty', value: undefined };
}

/** A list whose items differ from an earlier one's if the node has changed since. */
export function versionOf(node: GraphNode): unknown[] {
  // `peek` puts a combined store's value together anew each time.
  if (node.project && !node.field && !isLens(node)) return node.parents!.flatMap(versionOf);
  return [peek(node).value, node.editedAt];
}

export function kindOfStore({ id, contract }: Store): string {
  if (contract) return 'contract';
  if (id.keyOf) return 'collection';
  if (resourceOf(id)) return 'resource';
  if (isLens(id)) return 'lens';
  return id.parents ? 'view' : id.compute ? 'computed' : 'store';
}

/** A field, an item, `keys` and `size` carry their store's name, and a combined store its keys. */
function ownNameOf(node: GraphNode): string | undefined {
  const { name, field, parents } = node;
  if (!parents || isLens(node)) return name;
  return field || name?.startsWith('{ ') || parents[0]?.keyOf ? undefined : name;
}

function inputsOf(node: GraphNode): GraphNode[] {
  const inputs = [...(node.parents ?? [])];
  for (let link = node.sources; link; link = link.nextSource) inputs.push(link.source);
  return inputs;
}
