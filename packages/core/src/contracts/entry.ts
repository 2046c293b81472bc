import type { StandardSchema } from '../data/standard-schema';
import type { Collection } from '../features/collection/types';
import { createNode } from '../runtime/graph/node';
import { createUnscoped, type Unscoped } from '../runtime/graph/unscoped';
import type { Action, GraphNode, Scope } from '../runtime/protocol';
import { slot } from '../runtime/slots';
import type { Readable } from '../runtime/store/types';
import type { ContractOptions } from './types';

export type ErrorFields = {
  code?: 'timeout' | 'load-failed' | 'no-action' | 'may-have-run';
  cause?: unknown;
};
export type LoadState = 'waiting' | 'loading' | 'failed';
export type ItemStore = Omit<Collection<unknown, unknown>, 'set' | 'update' | 'put' | 'remove'>;
export type ItemLookup = { get(key: unknown): unknown; keys(): Iterable<unknown>; size: number };

/** What every caller's handle of one contract shares. Reading its fields starts nothing. */
export interface ContractEntry extends Unscoped<Provider | undefined> {
  name: string;
  /** What `node` yields, whose observers are the handles in use. Each scope may have its own. */
  readonly provider?: Provider | undefined;
  /** All that offer to provide, by scope. Those for all scopes are under the entry itself. */
  offers?: WeakMap<Scope | ContractEntry, Provider[]> | undefined;
  /** True once a scope has made an offer, and false once another was told that it has none. */
  warnsOfScope?: boolean | undefined;
  /** A store's node: the server's value, which takes the place of each caller's fallback. */
  hydrated: GraphNode<ContractSource | undefined>;
  /** The calls and `whenProvided`s that wait for an owner, oldest first. */
  waiting: Set<Waiter>;
  /** An owner has been sent for, so no `load` runs. */
  requested?: boolean | undefined;
  loadState: LoadState;
  /** Yields `loadState`. */
  loading: Unscoped<LoadState>;
}

/** One call of `contract`. `timeout` is how many milliseconds its calls wait. */
export interface Caller {
  entry: ContractEntry;
  options: Partial<ContractOptions<unknown>>;
  timeout: number;
}

/** Where a contract's value comes from. */
export interface ContractSource {
  /** The value, or `fallback` while that does not match `schema`. */
  read(fallback: unknown, schema: StandardSchema | undefined): unknown;
}

export interface Provider extends ContractSource {
  owner: string;
  store: Readable<unknown>;
  standIn?: boolean | undefined;
  /** The store that has the value's items by key in the current scope, if there is one. */
  itemStore(): ItemStore | undefined;
  // The next two are absent among the rendered values.
  status?(options: Caller['options']): 'invalid' | 'ready';
  /** Reads `itemStore`, if that can serve a caller with these options. */
  items?(options: Caller['options']): ItemLookup | undefined;
  has(action: string): boolean;
  /** Runs an action as one batch, and returns or throws what it does. */
  call(action: string, args: unknown[]): unknown;
}

/** Whoever runs it takes it out of `waiting` and clears its timer, as `reject` does by itself. */
export interface Waiter {
  scope: Scope | undefined;
  run(provider: Provider): void;
  reject(error: unknown): void;
  timer: ReturnType<typeof setTimeout>;
}

interface Contracts {
  /** By name. An entry is never removed, since handles hold it. */
  entries: Map<string, ContractEntry>;
  /** By the definition of the caller's handle. */
  callers: WeakMap<GraphNode, Caller>;
  /** Names the other versions that are provided. An owner brings it, which keeps callers small. */
  otherVersions?(name: string): string;
  /** A debugging tool's wrapper around each call of an action. It must call `run` at once. */
  traceCall?: ((call: Action, run: () => Promise<unknown>) => Promise<unknown>) | undefined;
}

export const contracts: Contracts = /* @__PURE__ */ slot('contracts@1', () => ({
  entries: new Map(),
  callers: new WeakMap(),
}));

export function contractOf(definition: GraphNode): ContractEntry | undefined {
  return contracts.callers.get(definition)?.entry;
}

/** The page's entry for a name, made on first asking. */
export function entryNamed(name: string): ContractEntry {
  const entry: ContractEntry = contracts.entries.get(name) ?? {
    name,
    ...createUnscoped(() => entry.provider),
    hydrated: createNode<ContractSource | undefined>(undefined),
    waiting: new Set(),
    loadState: 'waiting',
    loading: createUnscoped(() => entry.loadState),
  };
  contracts.entries.set(name, entry);
  return entry;
}

export function contractError(name: string, problem: string, fields?: ErrorFields): Error {
  return Object.assign(new Error(`Crosstore: contract "${name}" ${problem}`), fields);
}
