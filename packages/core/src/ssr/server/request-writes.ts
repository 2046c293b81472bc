import { deepEqual } from '../../data/deep-equal';
import { getIn, type Path } from '../../data/path';
import { isObject, same } from '../../data/plain';
import { onRollback } from '../../runtime/graph/journal';
import { read } from '../../runtime/graph/read';
import { resolve, runtime, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { nodeSlot } from '../../runtime/slots';
import { mappingsOf } from '../../writes/path-mappings';
import { itemAccess } from '../../writes/slots';

/** For each twin in a request's scope: the definition that it stands for, and the paths written. */
export const requestWrites = (): WeakMap<GraphNode, { definition: GraphNode; paths: Path[] }> =>
  nodeSlot('request-writes@1');

/** A scope that knows which paths of its stores were written. Any copy of the library may add to it. */
export class RequestScope extends WeakMap<GraphNode, GraphNode> {
  override set(definition: GraphNode, twin: GraphNode): this {
    const check = twin.onWrite;
    requestWrites().set(twin, { definition, paths: [] });
    twin.onWrite = (path, previous, value) => {
      check?.(path, previous, value);
      // A write to one field ends as a write to its parent, which is then no write of the whole.
      const outer = runtime.cause?.path;
      if (outer && same(outer.from, previous)) return;
      if (path.length && !untrack(() => holds(definition, twin, path, value))) return;
      for (const mapping of mappingsOf(definition, [path]))
        recordPath(mapping.holder, mapping.path);
    };
    return super.set(definition, twin);
  }
}

function recordPath(definition: GraphNode, path: Path): void {
  const paths = requestWrites().get(resolve(definition))?.paths;
  // A symbol or an object cannot name the same key on a page.
  const end = path.findIndex((key) => isObject(key) || typeof key === 'symbol');
  paths?.push(end < 0 ? path : path.slice(0, end));
  onRollback(() => paths?.pop());
}

/** False if an interceptor has dropped the write, or altered it. */
function holds(definition: GraphNode, twin: GraphNode, path: Path, value: unknown): boolean {
  const items = itemAccess.get(definition);
  const stored = items ? getIn(items.get(path[0]), path.slice(1)) : getIn(read(twin), path);
  return deepEqual(stored, value);
}
