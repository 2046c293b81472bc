import { createNode } from '../../runtime/graph/node';
import { createPolledNode } from '../../runtime/graph/polled';
import { runtime } from '../../runtime/graph/runtime';
import type { ContractEntry, ContractSource } from '../../runtime/shared-format';

const SWEEP_EVERY = 256;

/** The page's entry for a name, made on first asking. */
export function entryNamed(name: string): ContractEntry {
  const contracts = (runtime.contracts ??= new Map<string, ContractEntry>());
  const entry: ContractEntry = contracts.get(name) ?? {
    name,
    node: createPolledNode(
      () => entry.provider,
      (node) => {
        const { live } = entry;
        // A request that never unsubscribed leaves its reference behind.
        if (live.size % SWEEP_EVERY === 0) live.forEach((old) => old.deref() ?? live.delete(old));
        const reference = new WeakRef(node);
        live.add(reference);
        return () => live.delete(reference);
      },
    ),
    live: new Set(),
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
