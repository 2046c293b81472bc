import { currentScope } from '../runtime/graph/per-scope';
import { slot } from '../runtime/slots';
import type { Turns } from './exclusive';
import type { PersistStorage } from './storage';

/** None throws. */
type Job = () => void | Promise<void>;
/** Told of another store's record with this id, or else of its base: `null` if it cleared it. Never throws. */
export type Member = (text: string | null, id?: string) => void | Promise<void>;

export interface Membership {
  /** Runs the job when the key's earlier ones have ended: at once, if there are none. */
  enqueue(job: Job): void;
  others(): Member[];
  turns: Turns;
  /** Takes effect after the jobs that are queued. Enqueue nothing afterwards. */
  leave(): void;
}

/** What the stores on one key of one storage share. */
interface KeyQueue {
  /** The first is running. One at a time, so answers cannot come out of order. */
  jobs: Job[];
  members: Set<Member>;
  turns: Turns;
}

/** Scopes share nothing: one storage object may answer for each request with its own cookies. */
function queuesOf(storage: PersistStorage): Map<string, KeyQueue> {
  type ByStorage = WeakMap<object, Map<string, KeyQueue>>;
  const byScope = slot('storage-queues@1', () => new WeakMap<object, ByStorage>());
  const scope = currentScope() ?? byScope;
  const byStorage: ByStorage = byScope.get(scope) ?? new WeakMap();
  const byKey = byStorage.get(storage) ?? new Map();
  byScope.set(scope, byStorage.set(storage, byKey));
  return byKey;
}

export function joinQueue(storage: PersistStorage, key: string, member: Member): Membership {
  const queues = queuesOf(storage);
  const { jobs, members, turns } = queues.get(key) ?? { jobs: [], members: new Set(), turns: {} };
  queues.set(key, { jobs, members, turns });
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
    turns,
    others: () => [...members].filter((other) => other !== member),
    leave: () =>
      enqueue(() => {
        members.delete(member);
        if (!members.size && jobs.length === 1) queues.delete(key);
      }),
  };
}
