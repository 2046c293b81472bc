import type { StandardSchema } from '../data/standard-schema';
import { createNode } from '../runtime/graph/node';
import { createUnscoped, type Unscoped } from '../runtime/graph/unscoped';
import type { Action, GraphNode } from '../runtime/protocol';
import { slot } from '../runtime/slots';
import type { Readable } from '../runtime/store/types';

/** What every caller's handle of one contract shares. Reading its fields starts nothing. */
export interface ContractEntry extends Unscoped<Provider | undefined> {
  name: string;
  /** What `node` yields, whose observers are the handles in use. Absent while nobody provides. */
  provider?: Provider | undefined;
  /** A store's node: the server's value, which takes the place of each caller's fallback. */
  hydrated: GraphNode<ContractSource | undefined>;
  /** The calls and `whenProvided`s that wait for an owner, oldest first. */
  waiting: Set<Waiter>;
  /** An owner has been sent for, so no `load` runs. */
  requested?: boolean | undefined;
}

/** Where a contract's value comes from. */
export interface ContractSource {
  owner: string;
  store: Readable<unknown>;
  /** The store's value, or `fallback` while that does not match `schema`. */
  read(fallback: unknown, schema: StandardSchema | undefined): unknown;
}

export interface Provider extends ContractSource {
  has(action: string): boolean;
  /** Runs an action as one batch, and returns or throws what it does. */
  call(action: string, args: unknown[]): unknown;
}

/** Whoever takes it out of `waiting` clears its timer, and rejects it if `run` throws. */
export interface Waiter {
  run(provider: Provider): void;
  reject(error: unknown): void;
  timer: ReturnType<typeof setTimeout>;
}

interface Contracts {
  /** By name. An entry is never removed, since handles hold it. */
  entries: Map<string, ContractEntry>;
  /** Each caller's handle, by its definition. `timeout` is how many milliseconds its calls wait. */
  callers: WeakMap<GraphNode, { entry: ContractEntry; timeout: number }>;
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
  };
  contracts.entries.set(name, entry);
  return entry;
}

export function rejectWaiting({ waiting }: ContractEntry, error: Error): void {
  for (const waiter of waiting) {
    waiting.delete(waiter);
    clearTimeout(waiter.timer);
    waiter.reject(error);
  }
}

export function contractError(name: string, problem: string, options?: ErrorOptions): Error {
  return new Error(`Crosstore: contract "${name}" ${problem}`, options);
}
