import type { Stamp } from '../replica/stamps';
import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { onRollback } from '../runtime/graph/journal';
import { runtime } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { takeTurn } from './exclusive';
import { Loader, STOPPED } from './loader';
import { watchPage, type PageWatch } from './page';
import { PersistedStore } from './persisted-store';
import { joinQueue, type Membership } from './queue';
import { Records } from './records';
import { createReporter, type PersistStatus, type Reporter, type Verb } from './reporter';
import { Saver } from './saver';
import { later, SETTLE_MS } from './settle';
import type { PersistState } from './state';
import { run, wait, type Steps } from './steps';
import { StorageKey } from './storage-key';
import type { Settings } from './translate';

/** A job's error, if it had one. It never rejects. */
type Outcome = Promise<Error | undefined>;
type Timer = ReturnType<typeof setTimeout> | undefined;

/** However steady the writes, a debounced save waits no longer than this, or than the debounce. */
const MAX_WAIT_MS = 2000;
/** The peer that made a write has this long to save it under the same key. */
const PEER_WAIT_MS = 500;

/** A first read that hangs must not keep a store's writes from its peers for ever. */
const MAX_HOLD_MS = 10_000;

/** Decides when a store is loaded, saved and cleared. The jobs of one key run one at a time. */
export class Scheduler {
  readonly ready: Promise<void>;
  readonly #state: PersistState = { records: new Records(), pendingClears: 0 };
  readonly #key: StorageKey;
  readonly #store: PersistedStore;
  readonly #reporter: Reporter;
  readonly #loader: Loader;
  readonly #saver: Saver;
  readonly #page: PageWatch;
  readonly #unsubscribe: (() => void) | undefined;
  #queue: Membership;
  /** `scheduled`: a microtask will queue a save. `queued`: one waits for the key's earlier jobs. */
  #nextSave: 'none' | 'scheduled' | 'queued' = 'none';
  #lastSave: Outcome | undefined;
  #pause: Timer;
  #deadline: Timer;
  #sweep: Timer;

  constructor(
    writable: Writable<unknown>,
    definition: GraphNode,
    status: Writable<PersistStatus>,
    private readonly settings: Settings,
  ) {
    const { storage } = settings;
    const state = this.#state;
    const follow = (): void => this.#follow();
    const key = (this.#key = new StorageKey(storage, settings.key, follow));
    const store = (this.#store = new PersistedStore(writable, definition, settings, () =>
      this.#onDirty(),
    ));
    const reporter = (this.#reporter = createReporter(definition, status, settings, (job) =>
      store.run(job),
    ));
    const loader = (this.#loader = new Loader(key, store, settings, state, reporter, () =>
      queueMicrotask(follow),
    ));
    this.#saver = new Saver(key, store, loader, settings, state, reporter, (text, id) =>
      this.#tellNeighbours(text, id),
    );
    this.#queue = joinQueue(storage, settings.key, (text, id) => this.#onNeighbourWrite(text, id));
    this.#page = watchPage(storage, {
      onHide: (isLeaving) => this.#onHide(isLeaving),
      onChange: (name, text) => this.#onChange(name, text),
      onRestore: () => this.#follow(undefined, true),
      onReturn: () => state.key && void this.#enqueue('load', () => loader.catchUp()),
    });
    reporter.setStatus('loading');
    this.ready = this.#enqueue('load', () => this.#saver.load()).then(() => {});
    if (!state.key) {
      store.watchUpdates();
      const timer = later(() => store.finishUpdates(), MAX_HOLD_MS);
      void this.ready.then(() => (clearTimeout(timer), store.finishUpdates()));
    }
    this.#unsubscribe = storage.subscribe?.(settings.key, follow);
  }

  flush(): Promise<void> {
    const flush = (): Outcome | undefined =>
      this.#store.isStopped ? this.#lastSave : this.#enqueue('save', () => this.#saver.save(true));
    return this.#request(flush, true);
  }

  clear(backups: boolean): Promise<void> {
    return this.#request(() => this.#clear(backups), !!runtime.journal);
  }

  exclusive<T>(job: () => T | PromiseLike<T>): Promise<T> {
    const store = this.#store;
    return takeTurn(this.settings.key, this.#queue.turns, (caller) => store.run(caller), job, {
      ready: this.ready,
      catchUp: async (writes) => {
        if (store.isStopped)
          throw this.#reporter.errorOf('save', ' after stop(). Call exclusive() before.');
        await this.#request(() => this.#enqueue('load', () => this.#catchUp()), true);
        return store.hasSeen(writes);
      },
      save: () => this.flush().then(() => store.lastWrite),
    });
  }

  /** Takes effect at once, even in a batch: a reset that follows it must not be saved. */
  stop(): void {
    const [store, state] = [this.#store, this.#state];
    if (store.isStopped) return;
    store.drain();
    this.#endWait();
    clearTimeout(this.#sweep);
    this.#page.stop();
    this.#unsubscribe?.();
    const willSave = !!state.key && !(store.isDirty && this.#reporter.hasFailed());
    store.stop(willSave);
    if (!state.key) {
      this.#reporter.setStatus('ready');
      this.#loader.stopLoading?.();
    }
    const { leave } = this.#queue;
    // If the open transaction fails, the value to save is taken again, without its writes.
    let isRolledBack = false;
    onRollback(() => (isRolledBack = true));
    const saveLast = (): void => {
      if (isRolledBack) store.stop(willSave);
      this.#lastSave = this.#enqueue('save', () => this.#saver.save());
      leave();
    };
    if (runtime.journal) afterBatch(saveLast);
    else saveLast();
  }

  *#catchUp(): Steps {
    yield* this.#loader.refresh(false, true);
    // Nothing could be saved afterwards.
    if (this.#state.key!.backup instanceof Error) throw this.#state.key!.backup;
  }

  #onDirty(): void {
    const { debounce = 0 } = this.settings;
    const mayBeSaved = this.#key.records && this.#store.hasOnlyPeersWrites;
    const pause = debounce + (mayBeSaved ? PEER_WAIT_MS : 0);
    clearTimeout(this.#pause);
    if (!pause || (!mayBeSaved && this.#page.isHidden())) return this.#saveSoon();
    this.#pause = setTimeout(() => this.#save(), pause);
    if (!this.#deadline) this.#page.setWaiting(true);
    this.#deadline ??= setTimeout(() => this.#save(), Math.max(pause, MAX_WAIT_MS));
  }

  #endWait(): void {
    clearTimeout(this.#pause);
    clearTimeout(this.#deadline);
    if (this.#deadline) this.#page.setWaiting(false);
    this.#deadline = undefined;
  }

  #onHide(isLeaving?: boolean): void {
    // Code that reads the key alone, as after a roll-back to another library, then finds all there.
    if (isLeaving && this.#saver.hasAppended && !this.#key.isAtomic) this.#store.unsaved.addBase();
    this.#saver.spill();
    this.#save();
  }

  /** `name` is the storage key that changed, or `null` for all. */
  #onChange(name: string | null, text?: string | null): void {
    if (name === null || name === this.settings.key) return this.#follow(text);
    const id = this.#key.idOf(name);
    if (!id || !text) return;
    void this.#enqueue('load', () => this.#loader.followRecord(id, text, !this.#store.isSynced));
  }

  /** A synced store follows its peers' reset and not a removal, unless it has been away from them. */
  #follow(text?: string | null, followsRemoval = !this.#store.isSynced): void {
    if (!this.#store.isStopped)
      void this.#enqueue('load', () => this.#loader.follow(followsRemoval, text));
  }

  *#tellNeighbours(text: string | null, id?: Stamp): Steps {
    for (const member of this.#queue.others()) yield* wait(member(text, id));
  }

  /** Not queued: it runs inside the job of the store that wrote, so the key is not free yet. */
  #onNeighbourWrite(text: string | null, id?: Stamp): void | Promise<void> {
    // A storage that announces changes tells of a removal itself.
    if (text === null && this.settings.storage.subscribe) return;
    const done = run(this.#attempt('load', this.#loader.onNeighbourWrite(text, id)));
    if (done instanceof Promise) return done.then(() => {});
  }

  /** Runs a job's steps and reports their failure. Returns the error, if there was one. */
  *#attempt(verb: Verb, steps: Steps): Steps<Error | undefined> {
    const [store, state, reporter] = [this.#store, this.#state, this.#reporter];
    try {
      // Stopped before the first read ended: a save would have to load into the store first.
      if (store.isStopped && !state.key && !state.pendingClears) throw STOPPED;
      const wasLoaded = !!state.key;
      yield* steps;
      // Loading may leave something to save: earlier writes, or a migration's result.
      const isWaiting = this.#deadline && wasLoaded && !reporter.hasFailed();
      if (verb === 'load' && !isWaiting) this.#saveSoon();
      this.#scheduleSweep();
    } catch (fault) {
      if (fault !== STOPPED) return reporter.fail(verb, fault);
      if (verb === 'load' || !store.isDirty) return;
      return reporter.errorOf(verb, ' after stop(). Await flush() before stopping.');
    }
  }

  #enqueue(verb: Verb, steps: () => Steps): Outcome {
    const done: Outcome = new Promise((resolve) => {
      this.#queue.enqueue(() => {
        const outcome = run(this.#attempt(verb, steps()));
        return outcome instanceof Promise ? outcome.then(resolve) : resolve(outcome);
      });
    });
    if (verb === 'save' && this.#key.records?.spill) this.#page.waitFor(done);
    return done;
  }

  #save(): void {
    this.#endWait();
    if (this.#nextSave === 'queued' || !this.#store.isDirty || this.#store.isStopped) return;
    this.#nextSave = 'queued';
    void this.#enqueue('save', () => {
      this.#nextSave = 'none';
      return this.#saver.save();
    });
  }

  /** After the code that is running, so that a burst of writes is one save. */
  #saveSoon(): void {
    if (this.#nextSave !== 'none' || !this.#store.isDirty) return;
    this.#nextSave = 'scheduled';
    queueMicrotask(() => {
      if (this.#nextSave === 'scheduled') this.#nextSave = 'none';
      this.#save();
    });
  }

  #scheduleSweep(): void {
    const { records } = this.#state;
    if (this.#sweep || !records.hasSpent || this.#store.isStopped) return;
    const ids = records.spentIds;
    const sweep = async (): Promise<void> => {
      await this.#enqueue('load', () => this.#saver.sweep(ids));
      this.#sweep = undefined;
      // One that failed, or found a save due, waits for the next job.
      if (!records.has(ids[0]!)) this.#scheduleSweep();
    };
    this.#sweep = later(sweep, SETTLE_MS);
  }

  #clear(backups: boolean): Outcome {
    const { storage, key } = this.settings;
    const store = this.#store;
    const id = store.newId();
    store.dropUnsaved();
    this.#state.pendingClears++;
    this.#nextSave = 'none';
    // After stop() it joins the key again, for this one job.
    if (store.isStopped) this.#queue = store.run(() => joinQueue(storage, key, () => {}));
    const outcome = this.#enqueue('clear', () => this.#saver.clear(id, backups));
    if (store.isStopped) this.#queue.leave();
    return outcome;
  }

  /** Waiting for the open batch to end keeps what a failed transaction wrote out of the storage. */
  #request(job: () => Outcome | undefined, waitsForBatch: boolean): Promise<void> {
    const result = new Promise<Error | undefined>((resolve) => {
      const start = (): void => {
        this.#store.drain();
        this.#endWait();
        resolve(job());
      };
      batch(() => (waitsForBatch ? afterBatch(start) : start()));
    }).then((error) => error && Promise.reject(error));
    // The error has been reported too, so a caller need not wait for it.
    result.catch(() => {});
    return result;
  }
}
