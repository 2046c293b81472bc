import type { GraphNode } from '../graph/node';
import type { Readable } from '../store/types';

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
  /** The value while idle, and before the first load. */
  initial?: Initial;
}

export type Loader<Source, T> = (
  source: Source,
  context: { signal: AbortSignal },
) => T | PromiseLike<T>;

/** What is still to come. Part of the wire format. */
export const enum Wait {
  Nothing = 0,
  /** A newer value for the same source. */
  Refresh = 1,
  /** The first value for this source. */
  Value = 2,
}

/** A resource's state, and the longest wait among it and the resources that its source reads. */
export interface Outlook {
  state: ResourceState<unknown, unknown>;
  wait: Wait;
}

/** Part of the wire format. */
export interface ResourceNode<T = unknown> extends GraphNode<T> {
  /** On a resource's own node: what hydration and the adapters need of it. */
  resource?: {
    outlook: Readable<Outlook>;
    source(): unknown;
    /** Takes the server's value, as the answer for any source that `fits`: `undefined` is maybe. */
    adopt(value: unknown, fits: (source: unknown) => boolean | undefined): void;
  };
  /** On the node of one scope: its value is the `Outlook` of one resource alone. */
  holdsOutlook?: boolean;
}
