import { deepCopy } from '../data/deep-copy';
import { internalNodes } from '../runtime/store/internal';
import { defaultStorage, noStorage } from './storage';
import { batch } from '../runtime/graph/flush';
import { guard } from '../runtime/graph/guard';
import { currentScope, perScope } from '../runtime/graph/per-scope';
import { inScope, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { isAborted, stopOnAbort } from '../runtime/signal';
import { createStore } from '../runtime/store/create-store';
import { findNode, requireWritableNode } from '../runtime/store/handle';
import { readonly } from '../runtime/store/readonly';
import type { Readable, Writable } from '../runtime/store/types';
import { initialValueOf, refuseLens } from '../runtime/store/views';
import { takeTurn } from './exclusive';
import { checkOptions, type PersistOptions } from './options';
import { pickingOf } from './pick';
import type { PersistStatus } from './reporter';
import { Scheduler } from './scheduler';

export interface Persistence {
  /** `error` from a failed load or save until the next one that succeeds. */
  status: Readable<PersistStatus>;
  /** Resolves when loading has ended, well or not. */
  ready: Promise<void>;
  /** Saves what is pending now. Rejects if it could not. */
  flush(): Promise<void>;
  /** Removes the saved value, and its backups unless `backups` is false. The store's value stays. */
  clear(options?: { backups?: boolean | undefined }): Promise<void>;
  /**
   * Runs `job` on the latest stored value, while no other tab's `exclusive` on this key runs, and
   * resolves once its writes are saved.
   *
   * @example
   * await saved.exclusive(() => count.update((n) => n + 1));
   */
  exclusive<Result>(job: () => Result | PromiseLike<Result>): Promise<Result>;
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
export function persist<T, Output = unknown>(
  store: Writable<T>,
  options: PersistOptions<NoInfer<T>, Output>,
): Persistence {
  const definition = requireWritableNode(store, 'persist') as GraphNode;
  refuseLens(definition, 'persist');
  const initial = initialValueOf(definition) as T;
  checkOptions<T>(definition, options, initial);
  const { key, storage = defaultStorage(), version = 0, migrate, schema } = options;
  // A server renders `ready`, and hydration shows a store's initial value, so that is `ready` too.
  const status = createStore<PersistStatus>('ready', { name: `${key} status` });
  internalNodes.add(findNode(status)!);
  guard?.exempt(findNode(status)!);
  if (isAborted(options.signal) || storage === noStorage()) {
    const done = (): Promise<void> => Promise.resolve();
    const turns = perScope(() => ({}));
    return {
      status: readonly(status),
      ready: done(),
      flush: done,
      clear: done,
      exclusive(job) {
        // On a server this object is every request's, so the job works on its caller's values.
        const scope = currentScope();
        return takeTurn(key, turns(), (run) => inScope(scope, guard?.keep(run) ?? run, 0), job);
      },
      stop() {},
    };
  }

  guard?.checkWrite(definition);
  const settings = {
    ...pickingOf(options.pick),
    key,
    storage,
    version,
    migrate,
    schema,
    defaults: deepCopy(initial),
    debounce: options.debounce,
    onError: options.onError,
  };
  const scheduler = untrack(
    () => new Scheduler(store as Writable<unknown>, definition, status, settings),
  );
  return {
    status: readonly(status),
    ready: scheduler.ready,
    flush: () => scheduler.flush(),
    clear: (options) => scheduler.clear(options?.backups ?? true),
    exclusive: (job) => scheduler.exclusive(job),
    stop: stopOnAbort(options.signal, () => batch(() => scheduler.stop())),
  };
}
