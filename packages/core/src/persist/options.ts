import { hasFields } from '../data/kind';
import { isObject } from '../data/plain';
import type { SchemaFor } from '../data/standard-schema';
import type { PersistStorage } from './storage';
import { storeError } from '../runtime/graph/node';
import type { SignalOptions } from '../runtime/signal';

/** A method's type, so that a step may declare the old shape that it takes. */
type Migration = { step(old: unknown): unknown }['step'];

type Whole = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | Date;
type Part<T> = T extends Whole ? T : T extends object ? { [Key in keyof T]?: Part<T[Key]> } : T;
type KeysOf<T> = T extends Whole ? never : T extends object ? keyof T & string : never;

export interface PersistOptions<T, Output = unknown> extends SignalOptions {
  /** Where the value is kept in the storage. */
  key: string;
  /** The default is `localStorage`. On a server there is none, and nothing happens. */
  storage?: PersistStorage | undefined;
  /** The version of the value's shape. The default is 0. */
  version?: number | undefined;
  /** For each version, the step that leads to it from the one before. A step may be async. */
  migrate?: Readonly<Record<number, Migration>> | undefined;
  /** What to save: a list of keys, or a function that returns the value with parts left out. */
  pick?: readonly KeysOf<T>[] | ((value: T) => Part<T>) | undefined;
  /** A Standard Schema for what was loaded, after migration and with defaults filled in. */
  schema?: SchemaFor<T, Output, 'output'> | undefined;
  /** Saves once writes have paused for this many milliseconds. */
  debounce?: number | undefined;
  /** Takes this store's storage errors, in place of `onStoreError`. */
  onError?: ((error: Error) => void) | undefined;
}

export function isVersion(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

export function checkOptions<T>(
  store: { name?: string | undefined },
  options: PersistOptions<T>,
  initial: T,
): void {
  const need = (isMet: unknown, wayOut: string): void => {
    if (!isMet) throw storeError(store, `cannot be persisted with these options. ${wayOut}`);
  };
  const isFunction = (value: unknown): boolean => typeof value === 'function';

  need(typeof options?.key === 'string' && options.key, "Give it a key: { key: 'cart' }.");
  const { storage, version = 0, migrate = {}, pick, schema, debounce = 0, onError } = options;
  need(
    storage === undefined ||
      [storage?.getItem, storage?.setItem, storage?.removeItem].every(isFunction),
    'Give `storage` the methods getItem, setItem and removeItem.',
  );
  need(
    !storage?.subscribe || isFunction(storage.subscribe),
    'Make `storage.subscribe` a function.',
  );
  need(isVersion(version), 'Make `version` a whole number, 0 or more.');
  need(isObject(migrate), 'Write `migrate` as one step for each version: { 1: (v0) => v1 }.');
  for (const [target, step] of Object.entries(migrate)) {
    need(
      isFunction(step) && isVersion(+target) && +target > 0,
      `Make migrate[${target}] a function, under the version that it leads to: { 1: (v0) => v1 }.`,
    );
    need(+target <= version, `Raise \`version\` to ${target}, or migrate[${target}] never runs.`);
  }
  if (pick !== undefined) {
    need(Array.isArray(pick) || isFunction(pick), 'Make `pick` a list of keys or a function.');
    need(
      isFunction(pick) || initial == null || hasFields(initial),
      'Its value has no keys to pick: leave `pick` out.',
    );
    if (typeof pick === 'function' && hasFields(initial)) {
      const part: unknown = pick(initial);
      need(
        hasFields(part) && !Object.values(initial).includes(part),
        'Make `pick` keep the shape: ({ theme }) => ({ theme }). Or persist a field().',
      );
    }
  }
  need(
    schema === undefined || isFunction(schema?.['~standard']?.validate),
    'Make `schema` a Standard Schema, such as one from Zod, Valibot or ArkType.',
  );
  need(Number.isFinite(debounce) && debounce >= 0, 'Make `debounce` a number of milliseconds.');
  need(onError === undefined || isFunction(onError), 'Make `onError` a function.');
}
