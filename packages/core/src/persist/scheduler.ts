import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { onRollback } from '../runtime/graph/journal';
import { runtime } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { watchPage } from './page';
import type { Persistence } from './persist';
import { PersistedStore } from './persisted-store';
import { createReporter, type PersistStatus, type Verb } from './reporter';
import { Saver, STOPPED } from './saver';
import { joinQueue } from './queue';
import type { PersistState } from './state';
import { run, wait, type Steps } from './steps';
import { StorageKey } from './storage-key';
import type { Settings } from './translate';

/** A job's error, if it had one. It never rejects. */
type Outcome = Promise<Error | undefined>;

/** Decides when a store is loaded, saved and cleared. The jobs of one key run one at a time. */
export function startScheduler(
  store: Writable<unknown>,
  own: GraphNode,
  status: Writable<PersistStatus>,
  settings: Settings,
): Omit<Persistence, 'status'> {
  const { key, storage, debounce } = settings;
  const state: PersistState = {
    nextSave: 'none',
    pendingClears: 0,
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastSave: Outcome | undefined;

  const persisted = new PersistedStore(store, own, settings, onDirty);
  const reporter = createReporter(own, status, settings, (job) => persisted.run(job));
  const saver = new Saver(
    new StorageKey(storage, key, () => follow()),
    persisted,
    settings,
    state,
    reporter,
    {
      *onWritten(text) {
        for (const member of queue.others()) yield* wait(member(text));
      },
      onRollback: () => queueMicrotask(follow),
    },
  );
  let queue = joinQueue(storage, key, onNeighbourWrite);
  const page = watchPage(storage, key, {
    onHide: save,
    onChange: follow,
    onRestore: () => follow(undefined, true),
    onReturn: () => state.key && void enqueue('load', () => saver.catchUp()),
  });

  function onDirty(): void {
    clearTimeout(timer);
    if (!debounce || page.isHidden()) return saveSoon();
    timer = setTimeout(save, debounce);
    page.setWaiting(true);
  }

  function endDebounce(): void {
    clearTimeout(timer);
    page.setWaiting(false);
  }

  /** Not queued: it runs inside the job of the store that wrote, so the key is not free yet. */
  function onNeighbourWrite(text: string | null): void | Promise<void> {
    // A storage that announces changes tells of a removal itself.
    if (text === null && storage.subscribe) return;
    const done = run(attempt('load', saver.onNeighbourWrite(text)));
    if (done instanceof Promise) return done.then(() => {});
  }

  /** Runs a job's steps and reports their failure. Returns the error, if there was one. */
  function* attempt(verb: Verb, steps: Steps): Steps<Error | undefined> {
    try {
      // Stopped before the first read ended: a save would have to load into the store first.
      if (persisted.isStopped && !state.key && !state.pendingClears) throw STOPPED;
      const wasDebouncing = debounce && state.key && persisted.isDirty;
      yield* steps;
      // Loading may leave something to save: earlier writes, or a migration's result.
      if (verb === 'load' && (!wasDebouncing || reporter.hasFailed())) saveSoon();
    } catch (fault) {
      if (fault !== STOPPED) return reporter.fail(verb, fault);
      if (verb === 'load' || !persisted.isDirty) return;
      return reporter.errorOf(verb, ' after stop(). Await flush() before stopping.');
    }
  }

  function enqueue(verb: Verb, steps: () => Steps): Outcome {
    return new Promise((resolve) => {
      function* job(): Steps {
        resolve(yield* attempt(verb, steps()));
      }
      queue.enqueue(() => run(job()));
    });
  }

  /** A synced store follows its peers' reset and not a removal, unless it has been away from them. */
  function follow(text?: string | null, followsRemoval = !persisted.isSynced): void {
    if (!persisted.isStopped) void enqueue('load', () => saver.follow(followsRemoval, text));
  }

  function save(): void {
    endDebounce();
    if (state.nextSave === 'queued' || !persisted.isDirty || persisted.isStopped) return;
    state.nextSave = 'queued';
    void enqueue('save', () => {
      state.nextSave = 'none';
      return saver.save();
    });
  }

  /** After the code that is running, so that a burst of writes is one save. */
  function saveSoon(): void {
    if (state.nextSave !== 'none' || !persisted.isDirty) return;
    state.nextSave = 'scheduled';
    queueMicrotask(() => {
      if (state.nextSave === 'scheduled') state.nextSave = 'none';
      save();
    });
  }

  function flush(): Outcome | undefined {
    return persisted.isStopped ? lastSave : enqueue('save', () => saver.save(true));
  }

  function clear(backups: boolean | undefined): Outcome {
    persisted.dropUnsaved();
    state.pendingClears++;
    state.nextSave = 'none';
    // After stop() it joins the key again, for this one job.
    if (persisted.isStopped) queue = persisted.run(() => joinQueue(storage, key, () => {}));
    const outcome = enqueue('clear', () => saver.clear(backups));
    if (persisted.isStopped) queue.leave();
    return outcome;
  }

  /** Takes effect at once, even in a batch: a reset that follows it must not be saved. */
  function stop(): void {
    if (persisted.isStopped) return;
    persisted.drain();
    endDebounce();
    page.stop();
    unsubscribe?.();
    const willSave = !!state.key && !(persisted.isDirty && reporter.hasFailed());
    persisted.stop(willSave);
    if (!state.key) {
      reporter.setStatus('ready');
      saver.stopLoading?.();
    }
    const { leave } = queue;
    // If the open transaction fails, the value to save is taken again, without its writes.
    let isRolledBack = false;
    onRollback(() => (isRolledBack = true));
    const saveLast = (): void => {
      if (isRolledBack) persisted.stop(willSave);
      lastSave = enqueue('save', () => saver.save());
      leave();
    };
    if (runtime.journal) afterBatch(saveLast);
    else saveLast();
  }

  /** Waiting for the open batch to end keeps what a failed transaction wrote out of the storage. */
  function request(job: () => Outcome | undefined, waitsForBatch: boolean): Promise<void> {
    const result = new Promise<Error | undefined>((resolve) => {
      const start = (): void => {
        persisted.drain();
        endDebounce();
        resolve(job());
      };
      batch(() => (waitsForBatch ? afterBatch(start) : start()));
    }).then((error) => error && Promise.reject(error));
    // The error has been reported too, so a caller need not wait for it.
    result.catch(() => {});
    return result;
  }

  reporter.setStatus('loading');
  const ready = enqueue('load', () => saver.load()).then(() => {});
  const unsubscribe = storage.subscribe?.(key, () => follow());
  return {
    ready,
    flush: () => request(flush, true),
    clear: (options) => request(() => clear(options?.backups), !!runtime.journal),
    stop: () => batch(stop),
  };
}
