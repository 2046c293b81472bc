import type { GraphNode } from '../protocol';
import { slot } from '../slots';

/** The definitions in which a feature keeps its own state. Reports and debugging tools leave them out. */
export const internalNodes: WeakSet<GraphNode> = /* @__PURE__ */ slot(
  'internal@1',
  () => new WeakSet(),
);
