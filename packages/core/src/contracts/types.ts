import type { StandardSchema } from '../data/standard-schema';
import type { SignalOptions } from '../runtime/signal';
import type { Readable } from '../runtime/store/types';

/** Functions by name. Unlike an index signature, it admits an interface. */
export type ActionsOf<Actions> = { [Name in keyof Actions]: (...args: never[]) => unknown };

export type NoActions = Record<never, never>;

export interface Contract<T, Actions = NoActions> extends Readable<T> {
  /** Each runs the owner's action at once, or when an owner arrives. */
  readonly actions: {
    readonly [Name in keyof Actions]: Actions[Name] extends (...args: infer Args) => infer Result
      ? (...args: Args) => Promise<Awaited<Result>>
      : never;
  };
  /** Whether an owner provides the contract now. */
  readonly provided: Readable<boolean>;
  /** Resolves once an owner provides the contract, and rejects after `timeout`. */
  whenProvided(): Promise<void>;
}

export interface ContractOptions<T> {
  /** What this caller reads while nobody provides the contract. */
  fallback: T;
  /** A synchronous Standard Schema. While the owner's value fails it, this caller reads `fallback`. */
  schema?: StandardSchema;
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

interface OwnerOptions<T> extends SignalOptions {
  /** The team or app. Errors name it, and only it can replace what it provided. */
  owner: string;
  store: Readable<T>;
}

export type ProvideOptions<T, Actions = NoActions> = OwnerOptions<T> &
  ([keyof Actions] extends [never]
    ? { actions?: NoActions }
    : { actions: { [Name in keyof Actions]: Implementation<Actions[Name]> } });
