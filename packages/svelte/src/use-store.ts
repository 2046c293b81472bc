import { untrack, type Subscribable } from '@crosstore/core';
import {
  createWorkingCopy,
  isWritable,
  reportStoreError,
  type Equals,
  type Selector,
  type Settable,
  type Snapshot,
} from '@crosstore/core/adapter';
import { tick } from 'svelte';
import type { Readable, Writable } from 'svelte/store';
import { startingHydration } from './hydration';
import { createReader, type Reader } from './reader';
import { runesBridge } from './runes';

export interface SvelteReadable<T> extends Readable<T> {
  /** The value. In Svelte 5, reading it makes a template, `$derived` or `$effect` follow it. */
  readonly current: T;
}

export interface SvelteWritable<T> extends Writable<T> {
  /** The value. Assigning to it writes to the store. For a nested write use `$store`. */
  current: T;
}

/**
 * Returns a Svelte store of the store's value, or of what `selector` picks from it. With a writable
 * store and no selector it is writable, and nested writes reach the store as immutable updates.
 * `equals` compares selections, and is `shallowEqual` unless given.
 *
 * @example
 * const form = useStore(formStore); // <input bind:value={$form.address.city}>
 * const count = useStore(cart, (lines) => lines.length); // {$count} or {count.current}
 */
export function useStore<T>(
  store: Settable<T>,
  selector?: undefined,
  equals?: Equals<T>,
): SvelteWritable<T>;
export function useStore<T>(
  store: Subscribable<T>,
  selector?: undefined,
  equals?: Equals<T>,
): SvelteReadable<T>;
export function useStore<T, S>(
  store: Subscribable<T>,
  selector: Selector<T, S>,
  equals?: Equals<S>,
): SvelteReadable<S>;
export function useStore<T>(
  store: Subscribable<T>,
  selector?: Selector<T, T>,
  equals?: Equals<T>,
): SvelteReadable<T> {
  const reader = createReader(store, selector, equals);
  if (selector || !isWritable(store)) return readableOf(reader, (value) => value);

  const copy = createWorkingCopy(store, reader.source);
  const readable = readableOf(reader, copy.show);
  const get = (): T => untrack(reader.source().get);
  const set = (edited: T): void => {
    let accepted = false;
    try {
      accepted = Object.is(copy.write(edited), get());
    } finally {
      // Svelte's next write builds on what it holds, so it cannot wait for the end of a batch. And
      // if the write was refused or altered, its inputs show a value that the store does not have.
      reader.refresh(!accepted);
    }
  };
  const update = (change: (value: T) => T): void => set(change(copy.show(get())));
  return Object.defineProperty(Object.assign(readable, { set, update }), 'current', { set });
}

function readableOf<T>(reader: Reader<T, T>, show: (value: T) => T): SvelteReadable<T> {
  const changes = runesBridge('fromStore')?.({ subscribe: reader.watch });
  return {
    subscribe: (run, invalidate) => subscribe(reader, (value) => run(show(value)), invalidate),
    get current() {
      void changes?.current;
      const hydration = startingHydration() ?? reader.hydration();
      void hydration?.then(() => reader.refresh(true));
      return show(reader.read(hydration).get());
    },
  };
}

/** A Svelte subscriber cannot be handed an error: it keeps its value, and the error is reported. */
function subscribe<T>(
  reader: Reader<T, T>,
  run: (value: T) => void,
  invalidate?: () => void,
): () => void {
  let good: Snapshot<T> | undefined;
  let latest: Snapshot<T> | undefined;

  const stop = reader.watch((snapshot) => {
    latest = snapshot;
    if (!snapshot.failed || !good) return run((good = snapshot).get());
    if (invalidate) run(good.get());
    // A deleted row's selector fails before the row is removed. Only one that stays has a fault.
    tick()
      .then(() => latest === snapshot && snapshot.get())
      .catch(reportStoreError);
  }, invalidate);

  return () => {
    latest = undefined;
    stop();
  };
}
