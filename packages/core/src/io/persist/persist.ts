import { deepCopy } from '../../data/deep-copy';
import { shallowEqual } from '../../data/shallow-equal';
import { defaultStorage, noStorage } from '../../external/storage';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { runtime } from '../../runtime/graph/runtime';
import { createStore } from '../../runtime/store/create-store';
import { requireWritableNode } from '../../runtime/store/handle';
import { readonly } from '../../runtime/store/readonly';
import type { Readable, Writable } from '../../runtime/store/types';
import { initialValueOf } from '../../runtime/store/views';
import { watchChanges, type Change } from '../../writes/whole-changes';
import { createJobs, type PersistStatus } from './jobs';
import { checkOptions, type PersistOptions } from './options';
import { watchPage } from './page';
import { pickingOf } from './pick';
import { StoreSide } from './store-side';

export interface Persistence {
  /** `error` from a failed load or save until the next one that succeeds. */
  status: Readable<PersistStatus>;
  /** Resolves when loading has ended, well or not. */
  ready: Promise<void>;
  /** Saves what is pending now. Rejects if it could not. */
  flush(): Promise<void>;
  /** Removes the saved value and drops a pending save. The store's value and any backups stay. */
  clear(): Promise<void>;
  /** Saves what is pending, then leaves store and storage alone. */
  stop(): void;
}

/**
 * Loads a store from storage and saves its changes. With a synchronous storage the value is there
 * when this returns. Stored data that cannot be used is kept, and no fault throws out of a write.
 *
 * @example
 * const settings = createStore({ theme: 'light', draft: '' });
 * const saved = persist(settings, { key: 'settings', pick: ['theme'] });
 */
export function persist<T>(store: Writable<T>, options: PersistOptions<NoInfer<T>>): Persistence {
  const own = requireWritableNode(store, 'persist');
  const initial = initialValueOf(own);
  checkOptions(own, options, initial);
  const { key, storage = defaultStorage(), version = 0, migrate, schema, debounce } = options;
  // A server renders `ready`, and hydration shows a store's initial value, so that is `ready` too.
  const status = createStore<PersistStatus>('ready', { name: `${key} status` });
  if (storage === noStorage()) {
    const done = (): Promise<void> => Promise.resolve();
    return { status: readonly(status), ready: done(), flush: done, clear: done, stop() {} };
  }

  const shape = {
    ...pickingOf(options.pick),
    version,
    migrate,
    schema,
    defaults: deepCopy(initial),
  };
  const side = new StoreSide(store as Writable<unknown>, own, shape);
  const jobs = createJobs({
    name: own.name ?? key,
    storage,
    key,
    side,
    shape,
    onError: options.onError,
    setStatus: (next) => side.runInOwnerScope(() => status.set(next)),
  });

  let timer: ReturnType<typeof setTimeout> | undefined;
  const saveNow = (): void => {
    clearTimeout(timer);
    jobs.save();
  };
  const page = watchPage(key, {
    onHide: saveNow,
    onForeign: () => side.isSynced || jobs.follow(),
    onReturn: () => side.isSynced || jobs.catchUp(),
  });

  const needsSaving = ({ origin, inPlace, previous, value }: Change<T>): boolean =>
    origin !== 'server' &&
    origin !== 'storage' &&
    (inPlace || !options.pick || !haveSamePart(shape.pick, previous, value));
  const watch = watchChanges(own, (changes) => {
    if (changes.some(({ inPlace }) => inPlace)) side.agreed = undefined;
    if (!changes.some(needsSaving)) return;
    side.dirty = true;
    clearTimeout(timer);
    if (debounce && !page.isHidden()) timer = setTimeout(saveNow, debounce);
    else jobs.saveSoon();
  });

  const takePending = (): void => {
    side.runInOwnerScope(watch.drain);
    clearTimeout(timer);
  };

  /** Waiting for the open batch to end keeps what a failed transaction wrote out of the storage. */
  const request = (job: () => Promise<void>, waitsForBatch: boolean): Promise<void> => {
    const result = new Promise<void>((resolve) => {
      const start = (): void => {
        takePending();
        resolve(job());
      };
      batch(() => (waitsForBatch ? afterBatch(start) : start()));
    });
    // The error has been reported too, so a caller need not wait for it.
    result.catch(() => {});
    return result;
  };

  return {
    status: readonly(status),
    ready: side.runInOwnerScope(jobs.load),
    flush: () => request(jobs.flush, true),
    clear: () => request(jobs.clear, !!runtime.journal),
    // At once, even in a batch: a reset that follows it must not be saved.
    stop: () =>
      batch(() => {
        takePending();
        watch.stop();
        page.stop();
        jobs.stop();
      }),
  };
}

function haveSamePart(pick: (value: unknown) => unknown, a: unknown, b: unknown): boolean {
  try {
    return shallowEqual(pick(a), pick(b));
  } catch {
    // The save meets the same error, and reports it.
    return false;
  }
}
