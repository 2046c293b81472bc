// What hydration, the adapters and other resources know of a resource, whichever copy made it.

import type { GraphNode } from '../../runtime/protocol';
import { nodeSlot, slot } from '../../runtime/slots';
import type { Readable } from '../../runtime/store/types';
import type { ResourceState } from './types';

export type { ResourceState, ResourceStatus } from './types';

/** What a resource is still waiting for. */
export const enum Wait {
  Nothing = 0,
  /** A newer value for the same source. */
  Refresh = 1,
  /** The first value for this source. */
  Value = 2,
}

/** A resource's state, and the longest wait among it and the resources that its source reads. */
export interface LoadState {
  state: ResourceState<unknown, unknown>;
  wait: Wait;
}

export interface ResourceParts {
  loadState: Readable<LoadState>;
  source(): unknown;
  /**
   * Takes the server's value, as the result for any source that `fits`: `undefined` is maybe.
   * With `isNewer` it also replaces what this page has loaded for that source.
   */
  adopt(value: unknown, fits: (source: unknown) => boolean | undefined, isNewer?: boolean): void;
}

/** By definition. */
export const resources: WeakMap<GraphNode, ResourceParts> = /* @__PURE__ */ nodeSlot('resources@1');

/** The nodes, of any scope, whose value is the `LoadState` of one resource alone. */
export const loadStateNodes: WeakSet<GraphNode> = /* @__PURE__ */ slot(
  'load-states@1',
  () => new WeakSet(),
);

export function resourceOf(definition: GraphNode): ResourceParts | undefined {
  return resources.get(definition);
}
