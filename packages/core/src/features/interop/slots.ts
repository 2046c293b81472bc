import type { GraphNode } from '../../runtime/protocol';
import { slot } from '../../runtime/slots';

/** The nodes, in any scope, through which `fromExternal` has read a store. Absent until the first. */
export const externals: { nodes?: WeakSet<GraphNode> } = /* @__PURE__ */ slot(
  'externals@1',
  () => ({}),
);
