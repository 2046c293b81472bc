/** Svelte's store contract: all that the adapters ask of a store. */
export interface Subscribable<T> {
  subscribe(run: (value: T) => void): (() => void) | { unsubscribe(): void };
}

export interface Readable<T> {
  /** The current value. Inside `computed` or `autorun`, the store becomes a dependency. */
  get(): T;
  /** Calls `run` now and after each change. Returns the function that unsubscribes. */
  subscribe(run: (value: T) => void, invalidate?: () => void): () => void;
}

export interface Writable<T> extends Readable<T> {
  set(value: T): void;
  update(change: (value: T) => T): void;
}

/** An updater marked `immutable` never edits in place: when it returns its argument, nothing changed. */
export type Updater<T> = ((value: T) => T) & { immutable?: true };

export interface ComputedOptions<T> {
  /** Says whether a new value is no change. The default is `Object.is`. */
  equals?: (previous: T, next: T) => boolean;
  /** Names the store in errors and in the logger. */
  name?: string;
}

export interface StoreOptions<T> extends ComputedOptions<T> {
  /** Runs when the first subscriber arrives. What it returns runs when the last one leaves. */
  start?: (set: Writable<T>['set'], update: Writable<T>['update']) => void | (() => void);
}
