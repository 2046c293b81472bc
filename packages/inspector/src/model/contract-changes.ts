// A contract over a computed store is never written, and subscribing to it would start it. So its
// value is compared with the last one seen.

import { createRecord, type Change, type GraphNode } from '../core';
import { differencesOf } from './differences';
import type { Log } from './log';
import { holdsValue, peek } from './peek';
import { take } from './preview';
import { traceOf } from './stack';
import type { Store } from './stores';

export interface ContractChanges {
  /** Logs a write to an owner's store again, under each contract that shows that store. */
  onWrite(node: GraphNode, name: string, change: Change): void;
  /** Logs how the other contracts have changed since the last look. */
  look(): void;
  lookSoon(): void;
}

export function contractChanges(log: Log, stores: () => Store[]): ContractChanges {
  let seen = new Map<string, { node: GraphNode; value: unknown }>();
  let isLookDue = false;

  const add = (store: string, change: Change): void =>
    log.add({ kind: 'change', store, ...log.stamp(), trace: () => traceOf([]), change });

  const look = (): void => {
    const earlier = seen;
    seen = new Map();
    isLookDue = false;
    for (const { name, contract, node } of stores()) {
      if (!contract || !node || holdsValue(node)) continue;
      const { status, value } = peek(node);
      if (status !== 'current') continue;
      seen.set(name, { node, value });
      const last = earlier.get(name);
      if (last?.node !== node || Object.is(last.value, value)) continue;
      const records = [createRecord([], last.value, value)];
      const change = { records, orders: [], origin: undefined, action: undefined, inPlace: false };
      if (take(differencesOf(change), 1).length) add(name, change);
    }
  };

  // Computed stores are current only once the batch's subscribers have all run.
  const lookSoon = (): void => {
    if (!isLookDue) queueMicrotask(look);
    isLookDue = true;
  };

  return {
    look,
    lookSoon,
    onWrite(written, writtenName, change) {
      for (const { name, contract, node } of stores()) {
        if (contract && node === written && name !== writtenName) add(name, change);
      }
      lookSoon();
    },
  };
}
