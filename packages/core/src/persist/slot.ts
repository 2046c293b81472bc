import type { PersistStorage } from './storage';
import { runtime } from '../runtime/graph/runtime';
import type { StorageSlot } from '../runtime/protocol';

type Job = StorageSlot['jobs'][number];
/** Told what another store on the page put under the key: `null` if it cleared it. Never throws. */
export type Member = (text: string | null) => void | Promise<void>;

export interface Membership {
  /** Runs the job when the key's earlier ones have ended: at once, if there are none. */
  enqueue(job: Job): void;
  others(): Member[];
  /** Takes effect after the jobs that are queued. Enqueue nothing afterwards. */
  leave(): void;
}

export function joinSlot(storage: PersistStorage, key: string, member: Member): Membership {
  const slots = (runtime.storageSlots ??= new WeakMap());
  const slotsByKey = slots.get(storage) ?? new Map<string, StorageSlot>();
  const slot = slotsByKey.get(key) ?? { jobs: [], members: new Set() };
  slots.set(storage, slotsByKey.set(key, slot));
  const { jobs, members } = slot;
  members.add(member);

  const work = (): void => {
    for (; jobs.length; jobs.shift()) {
      const running = jobs[0]!();
      if (!running) continue;
      void running.then(() => {
        jobs.shift();
        work();
      });
      return;
    }
  };
  const enqueue = (job: Job): void => {
    if (jobs.push(job) === 1) work();
  };

  return {
    enqueue,
    others: () => [...members].filter((other) => other !== member),
    leave: () =>
      enqueue(() => {
        members.delete(member);
        if (!members.size && jobs.length === 1) slotsByKey.delete(key);
      }),
  };
}
