import { deepCopy } from '../../data/deep-copy';
import { messageOf } from '../../data/message-of';
import { defaultStorage, noStorage } from '../../external/storage';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { onRollback } from '../../runtime/graph/journal';
import { storeError } from '../../runtime/graph/node';
import { report, runtime } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import { isAborted, stopOnAbort } from '../../runtime/signal';
import { createStore } from '../../runtime/store/create-store';
import { requireWritableNode } from '../../runtime/store/handle';
import { readonly } from '../../runtime/store/readonly';
import type { Readable, Writable } from '../../runtime/store/types';
import { initialValueOf, refuseLens } from '../../runtime/store/views';
import { NewerData } from './envelope';
import { checkOptions, type PersistOptions } from './options';
import { watchPage } from './page';
import { PersistedStore } from './persisted-store';
import { pickingOf } from './pick';
import { Saver, STOPPED } from './saver';
import { joinSlot } from './slot';
import { run, wait, type Steps } from './steps';
import { StorageKey } from './storage-key';

export type PersistStatus = 'loading' | 'ready' | 'error';

export interface Persistence {
  /** `error` from a failed load or save until the next one that succeeds. */
  status: Readable<PersistStatus>;
  /** Resolves when loading has ended, well or not. */
  ready: Promise<void>;
  /** Saves what is pending now. Rejects if it could not. */
  flush(): Promise<void>;
  /** Removes the saved value, and its `backups` if asked. Drops a pending save. The store's value stays. */
  clear(options?: { backups?: boolean | undefined }): Promise<void>;
  /** Saves what is pending, then leaves store and storage alone. */
  stop(): void;
}

type Verb = 'load' | 'save' | 'clear';
type Outcome = Promise<Error | undefined>;

/** A peer's message usually brings a write sooner than storage does, and at less cost. */
const SYNCED_FOLLOW_DELAY_MS = 250;

/**
 * Loads a store from storage and saves its changes. With a synchronous storage the value is there
 * when this returns. Stored data that cannot be used is kept, and no fault throws out of a write.
 *
 * @example
 * const settings = createStore({ theme: 'light', draft: '' });
 * const saved = persist(settings, { key: 'settings', pick: ['theme'] });
 */
export function persist<T, Output = unknown>(
  store: Writable<T>,
  options: PersistOptions<NoInfer<T>, Output>,
): Persistence {
  const own = requireWritableNode(store, 'persist') as GraphNode;
  refuseLens(own, 'persist');
  const initial = initialValueOf(own) as T;
  checkOptions<T>(own, options, initial);
  const { key, storage = defaultStorage(), version = 0, migrate, schema, debounce } = options;
  // A server renders `ready`, and hydration shows a store's initial value, so that is `ready` too.
  const status = createStore<PersistStatus>('ready', { name: `${key} status` });
  if (isAborted(options.signal) || storage === noStorage()) {
    const done = (): Promise<void> => Promise.resolve();
    return { status: readonly(status), ready: done(), flush: done, clear: done, stop() {} };
  }

  const settings = {
    ...pickingOf(options.pick),
    version,
    migrate,
    schema,
    defaults: deepCopy(initial),
    isObservable: !!storage.subscribe,
  };
  /** Since the last success. A full storage would otherwise report each keystroke. */
  const reported = new Set<string>();
  /** Where the next save is. Writes until it starts all go into it. */
  let nextSave: 'none' | 'scheduled' | 'queued' = 'none';
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastSave: Outcome | undefined;

  const persisted = new PersistedStore(store as Writable<unknown>, own, settings, () => {
    clearTimeout(timer);
    if (debounce && !page.isHidden() && !persisted.isBehind) timer = setTimeout(save, debounce);
    else saveSoon();
  });
  const saver = new Saver(new StorageKey(storage, key, () => follow()), persisted, settings, {
    onRefused(fault) {
      const isNewer = fault instanceof NewerData;
      if (!isNewer) reported.clear();
      const backedUp = `It is kept under "${key}.backup" before anything replaces it.`;
      fail(
        'load',
        fault,
        ` ${isNewer ? 'It stays as it is, and changes are not saved.' : backedUp}`,
      );
    },
    onSuccess() {
      reported.clear();
      setStatus('ready');
    },
    *onWritten(text) {
      for (const member of slot.others()) yield* wait(member(text));
    },
    onRollback: () => queueMicrotask(follow),
  });
  let slot = joinSlot(storage, key, (text) => {
    // A storage that announces changes tells of a removal itself.
    if (text === null && storage.subscribe) return;
    const done = run(attempt('load', saver.onNeighbourWrite(text)));
    return done instanceof Promise ? done.then(() => {}) : undefined;
  });
  const page = watchPage(storage, key, {
    onHide: save,
    onChange,
    onReturn: () => saver.state && void enqueue('load', () => saver.catchUp()),
  });

  function setStatus(next: PersistStatus): void {
    persisted.run(() => status.set(next));
  }

  function errorOf(verb: Verb, problem: string): Error {
    return storeError({ name: own.name ?? key }, `could not ${verb} "${key}"${problem}`);
  }

  function fail(verb: Verb, fault: unknown, outcome = ''): Error {
    const problem = messageOf(fault);
    const error = errorOf(verb, `: ${problem}${outcome}`);
    error.cause = (fault as Error | undefined)?.cause ?? fault;
    setStatus('error');
    try {
      if (!reported.has(problem)) {
        reported.add(problem);
        persisted.run(() => (options.onError ?? report)(error));
      }
    } catch (handlerError) {
      report(handlerError, own);
    }
    return error;
  }

  /** Ends with the error, if there was one. */
  function* attempt(verb: Verb, steps: Steps): Steps<Error | undefined> {
    try {
      // What was written before the first read ended cannot be saved without changing the store.
      if (persisted.isStopped && !saver.state && !saver.pendingClears) throw STOPPED;
      const wasDirty = saver.state && persisted.isDirty;
      yield* steps;
      // Loading may leave something to save: earlier writes, or a migration's result.
      if (verb === 'load' && (!wasDirty || !debounce || reported.size)) saveSoon();
    } catch (fault) {
      if (fault !== STOPPED) return fail(verb, fault);
      if (verb === 'load' || !persisted.isDirty) return;
      return errorOf(verb, ' after stop(). Await flush() before stopping.');
    }
  }

  function enqueue(verb: Verb, steps: () => Steps): Outcome {
    return new Promise((resolve) => {
      function* job(): Steps {
        resolve(yield* attempt(verb, steps()));
      }
      slot.enqueue(() => run(job()));
    });
  }

  function onChange(text?: string | null): void {
    if (persisted.isSynced) setTimeout(follow, SYNCED_FOLLOW_DELAY_MS, text);
    else follow(text);
  }

  function follow(text?: string | null): void {
    if (!persisted.isStopped) void enqueue('load', () => saver.follow(text));
  }

  function save(): void {
    clearTimeout(timer);
    if (nextSave === 'queued' || !persisted.isDirty || persisted.isStopped) return;
    nextSave = 'queued';
    void enqueue('save', () => ((nextSave = 'none'), saver.save()));
  }

  /** After the code that is running, so that a burst of writes is one save. */
  function saveSoon(): void {
    if (nextSave !== 'none' || !persisted.isDirty) return;
    nextSave = 'scheduled';
    queueMicrotask(() => {
      if (nextSave === 'scheduled') nextSave = 'none';
      save();
    });
  }

  function clear(backups: boolean | undefined): Outcome {
    saver.dropUnsaved();
    saver.pendingClears++;
    nextSave = 'none';
    // After stop() it joins the key again, for this one job.
    if (persisted.isStopped) slot = joinSlot(storage, key, () => {});
    const outcome = enqueue('clear', () => saver.clear(backups));
    if (persisted.isStopped) slot.leave();
    return outcome;
  }

  /** At once, even in a batch: a reset that follows it must not be saved. */
  function stop(): void {
    if (persisted.isStopped) return;
    persisted.drain();
    clearTimeout(timer);
    page.stop();
    unsubscribe?.();
    persisted.stop();
    if (!saver.state) {
      setStatus('ready');
      saver.stopLoading?.();
    }
    const { leave } = slot;
    const wasDirty = persisted.isDirty;
    // What a transaction wrote before the stop is saved only if it stands.
    let hasFailed = false;
    onRollback(() => (hasFailed = true));
    const saveLast = (): void => {
      if (hasFailed) persisted.stop();
      lastSave = enqueue('save', () => saver.save());
      leave();
    };
    if (runtime.journal) afterBatch(saveLast);
    else saveLast();
    if (saver.state && !(wasDirty && reported.size)) persisted.handOver();
  }

  /** Waiting for the open batch to end keeps what a failed transaction wrote out of the storage. */
  function request(job: () => Outcome | undefined, waitsForBatch: boolean): Promise<void> {
    const result = new Promise<Error | undefined>((resolve) => {
      const start = (): void => {
        persisted.drain();
        clearTimeout(timer);
        resolve(job());
      };
      batch(() => (waitsForBatch ? afterBatch(start) : start()));
    }).then((error) => error && Promise.reject(error));
    // The error has been reported too, so a caller need not wait for it.
    result.catch(() => {});
    return result;
  }

  setStatus('loading');
  const ready = enqueue('load', () => saver.load()).then(() => {});
  const unsubscribe = storage.subscribe?.(key, () => onChange());
  return {
    status: readonly(status),
    ready,
    flush: () =>
      request(
        () => (persisted.isStopped ? lastSave : enqueue('save', () => saver.save(true))),
        true,
      ),
    clear: (clearing) => request(() => clear(clearing?.backups), !!runtime.journal),
    stop: stopOnAbort(options.signal, () => batch(stop)),
  };
}
