// Gives a keeper's work its turn at the key, and tells the user how it went.

import { messageOf } from '../../data/message-of';
import type { PersistStorage } from '../../external/storage';
import { afterBatch } from '../../runtime/graph/after-batch';
import { onRollback } from '../../runtime/graph/journal';
import { storeError } from '../../runtime/graph/node';
import { report, runtime } from '../../runtime/graph/runtime';
import { NewerData } from './envelope';
import { ABANDONED, Keeper } from './keeper';
import { joinSlot } from './slot';
import { run, wait, type Steps } from './steps';
import type { StoreSide } from './store-side';
import type { Shape } from './translate';

export type PersistStatus = 'loading' | 'ready' | 'error';

interface Setup {
  name: string;
  storage: PersistStorage;
  key: string;
  side: StoreSide;
  shape: Shape;
  onError: ((error: Error) => void) | undefined;
  setStatus(status: PersistStatus): void;
}

export interface Jobs {
  load(): Promise<void>;
  follow(): void;
  catchUp(): void;
  save(): void;
  /** After the code that is running, so that a burst of writes is one save. */
  saveSoon(): void;
  flush(): Promise<void>;
  clear(): Promise<void>;
  stop(): void;
}

type Verb = 'load' | 'save' | 'clear';

export function createJobs({ name, storage, key, side, shape, onError, setStatus }: Setup): Jobs {
  /** Since the last success. A full storage would otherwise report each keystroke. */
  const reported = new Set<string>();
  let isSaveDue = false;
  let isSaveQueued = false;
  let lastSave: Promise<Error | undefined> | undefined;

  const fail = (verb: Verb, fault: unknown, outcome = ''): Error => {
    const problem = messageOf(fault);
    const error = storeError({ name }, `could not ${verb} "${key}": ${problem}${outcome}`);
    error.cause = (fault as Error | undefined)?.cause ?? fault;
    setStatus('error');
    if (reported.has(problem)) return error;
    reported.add(problem);
    try {
      side.runInOwnerScope(() => (onError ?? report)(error));
    } catch (handlerError) {
      report(handlerError);
    }
    return error;
  };

  /** Ends with the error, if there was one. */
  function* attempt(verb: Verb, steps: Steps): Steps<Error | undefined> {
    try {
      // What was written before the first read ended cannot be saved without changing the store.
      if (side.isDetached && !keeper.hasRead && !keeper.clearsPending) throw ABANDONED;
      yield* steps;
    } catch (fault) {
      if (fault !== ABANDONED) return fail(verb, fault);
      if (verb !== 'load' && side.dirty) return stopped(verb);
    }
  }

  const stopped = (verb: Verb): Error =>
    storeError({ name }, `could not ${verb} "${key}" after stop(). Await flush() before stopping.`);

  const enqueue = (verb: Verb, steps: () => Steps): Promise<Error | undefined> =>
    new Promise((resolve) => {
      function* job(): Steps {
        resolve(yield* attempt(verb, steps()));
      }
      slot.enqueue(() => run(job()));
    });

  const keeper: Keeper = new Keeper(storage, key, side, shape, {
    refused(fault) {
      const outcome =
        fault instanceof NewerData
          ? ' It stays as it is, and changes are not saved.'
          : ` It is kept under "${key}.backup" before anything replaces it.`;
      if (!(fault instanceof NewerData)) reported.clear();
      fail('load', fault, outcome);
    },
    agreed() {
      reported.clear();
      setStatus('ready');
    },
    *wrote(text) {
      for (const member of slot.others()) yield* wait(member(text));
    },
    unloaded: () => queueMicrotask(jobs.follow),
  });

  let slot = joinSlot(storage, key, (text) => {
    function* hear(): Steps {
      yield* attempt('load', keeper.hear(text));
    }
    return run(hear());
  });

  /** Loading may leave something to save: earlier writes, or a migration's result. */
  function* thenSave(steps: Steps): Steps {
    yield* steps;
    if (side.dirty) jobs.saveSoon();
  }

  const orThrow = async (result: Promise<Error | undefined> | undefined): Promise<void> => {
    const error = await result;
    if (error) throw error;
  };

  const jobs: Jobs = {
    async load() {
      setStatus('loading');
      await enqueue('load', () => thenSave(keeper.load()));
    },
    follow() {
      if (!side.isDetached) void enqueue('load', () => keeper.follow());
    },
    catchUp() {
      if (keeper.hasRead && !side.isDetached) void enqueue('load', () => keeper.catchUp());
    },
    save() {
      if (isSaveQueued || !side.dirty || side.isDetached) return;
      isSaveQueued = true;
      void enqueue('save', () => {
        isSaveQueued = false;
        return keeper.save(false);
      });
    },
    saveSoon() {
      if (isSaveDue) return;
      isSaveDue = true;
      queueMicrotask(() => {
        isSaveDue = false;
        jobs.save();
      });
    },
    flush: () => orThrow(side.isDetached ? lastSave : enqueue('save', () => keeper.save(true))),
    clear() {
      side.dirty = isSaveQueued = false;
      keeper.clearsPending++;
      if (!side.isDetached) return orThrow(enqueue('clear', () => keeper.clear()));
      // After stop() it joins the key again, for this one job.
      slot = joinSlot(storage, key, () => {});
      const result = enqueue('clear', () => keeper.clear());
      slot.leave();
      return orThrow(result);
    },
    stop() {
      if (side.isDetached) return;
      side.detach();
      if (!keeper.hasRead) setStatus('ready');
      keeper.abandonLoad();
      const { leave } = slot;
      const wasDirty = side.dirty;
      const saveLast = (): void => {
        lastSave = enqueue('save', () => keeper.save(false));
        leave();
      };
      if (runtime.journal) {
        // What a transaction wrote before the stop is saved only if it stands.
        let hasFailed = false;
        onRollback(() => (hasFailed = true));
        afterBatch(() => {
          if (hasFailed) side.detach();
          saveLast();
        });
      } else saveLast();
      const cannotSave = !keeper.hasRead || (wasDirty && reported.size > 0);
      if (!cannotSave) side.handOver();
    },
  };
  return jobs;
}
