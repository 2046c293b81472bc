import type { Readable } from '../../runtime/store/types';

export type ResourceStatus = 'idle' | 'loading' | 'ready' | 'error';

export type ResourceState<T, Initial = undefined> =
  | { status: 'idle' | 'loading'; value: T | Initial; error: undefined }
  | { status: 'ready'; value: T; error: undefined }
  | { status: 'error'; value: T | Initial; error: unknown };

/** `Idle` is what it settles on without a source: `never` if it always has one. */
export interface Resource<T, Initial = undefined, Idle = Initial> extends Readable<
  ResourceState<T, Initial>
> {
  /** Loads again for the same source: now if anybody is waiting, or else when somebody is. */
  refresh(): void;
  /** Loads if need be, and resolves to the value or rejects with the error. */
  settled(): Promise<T | Idle>;
}

export interface ResourceOptions<Initial> {
  /** The value while idle, and until the current source has loaded. */
  initial?: Initial;
  /** Keeps the last source's value until the next one has loaded, as for the pages of a list. */
  keepPrevious?: boolean;
}

export type Loader<Source, T> = (
  source: Source,
  context: { signal: AbortSignal },
) => T | PromiseLike<T>;
