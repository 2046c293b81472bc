import type { StandardSchema } from '../data/standard-schema';
import type { SignalOptions } from '../runtime/signal';
import type { Readable } from '../runtime/store/types';

/** Functions by name. Unlike an index signature, it admits an interface. */
export type ActionsOf<Actions> = { [Name in keyof Actions]: (...args: never[]) => unknown };

type NoActions = Record<never, never>;

export interface Contract<T, Actions = NoActions> extends Readable<T> {
  /** Each runs the owner's action at once, or when an owner arrives. */
  readonly actions: {
    readonly [Name in keyof Actions]: Actions[Name] extends (...args: infer Args) => infer Result
      ? (...args: Args) => Promise<Awaited<Result>>
      : never;
  };
  /** Whether an owner provides the contract now. */
  readonly provided: Readable<boolean>;
  /** `loading` and `failed` are about `load`. `invalid` means that the value fails this caller's `schema`. */
  readonly status: Readable<'waiting' | 'loading' | 'failed' | 'invalid' | 'ready'>;
  /** Resolves once an owner provides the contract, and rejects after `timeout`. Tries a failed `load` again. */
  whenProvided(): Promise<void>;
  /** Never set. Without it, TypeScript cannot infer `Actions` from a contract that has `key`. */
  readonly '~actions'?: Actions;
}

export type ItemOf<T> = [T] extends [readonly (infer Item)[]] ? Item : never;

export interface ContractOptions<T> {
  /** What this caller reads while nobody provides the contract. */
  fallback: NoInfer<T>;
  /** A synchronous Standard Schema. While the owner's value fails it, this caller reads `fallback`. */
  schema?: StandardSchema & { '~standard': { types?: { input: T } | undefined } };
  /** For a list: an item's key. The contract then has `item`, `keys` and `size`. */
  key?: (item: ItemOf<T>) => unknown;
  /** How many milliseconds a call waits for an owner. Default 10,000. */
  timeout?: number;
  /** Fetches the owner, when the contract is first wanted while nobody provides it. */
  load?: () => unknown;
}

/** Callers always get a promise, so the owner may answer at once or later. */
type Implementation<Action> = Action extends (...args: infer Args) => infer Result
  ? (
      ...args: Args
    ) => [Awaited<Result>] extends [void] ? unknown : Awaited<Result> | Promise<Awaited<Result>>
  : never;

interface OwnerOptions extends SignalOptions {
  /** The team or app. Errors name it, and only it can replace what it provided. */
  owner: string;
  /** Provides the contract only while no other owner does, as when an app runs alone. */
  standIn?: boolean | undefined;
}

export type ProvideOptions<T, Actions = NoActions> = OwnerOptions &
  ([void] extends [T] ? { store?: Readable<T> } : { store: Readable<T> }) &
  ([keyof Actions] extends [never]
    ? { actions?: NoActions }
    : { actions: { [Name in keyof Actions]: Implementation<Actions[Name]> } });
