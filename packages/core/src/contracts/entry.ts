import { createNode } from '../runtime/graph/node';
import { runtime } from '../runtime/graph/runtime';
import { createUnscoped } from '../runtime/graph/unscoped';
import type { ContractEntry, ContractSource } from '../runtime/protocol';

/** The page's entry for a name, made on first asking. */
export function entryNamed(name: string): ContractEntry {
  const contracts = (runtime.contracts ??= new Map<string, ContractEntry>());
  const entry: ContractEntry = contracts.get(name) ?? {
    name,
    ...createUnscoped(() => entry.provider),
    hydrated: createNode<ContractSource | undefined>(undefined),
    waiting: new Set(),
  };
  contracts.set(name, entry);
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
