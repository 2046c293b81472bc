import { align } from '../../data/align';
import { isObject } from '../../data/plain';
import { findNode } from '../../runtime/store/handle';
import { dataAt, type ViewNode } from './view-node';

/**
 * After a write that did not go through the view, says at which key the new version of a child is.
 * An array's item goes by its key in a collection, else by its `id`, else by its neighbours.
 */
export function matchChildren(parent: ViewNode, before: object): (child: ViewNode) => unknown {
  const { tree, value: after } = parent;
  if (!Array.isArray(after) || !Array.isArray(before)) return (child) => child.key;

  const definition = findNode(tree.source.store())!;
  const keyOf =
    (parent === tree.root && definition.keyOf) || ((item: object) => dataAt(item, 'id'));
  const indexById = new Map<unknown, number>();
  after.forEach((item, index) => {
    if (!parent.children.has(index) && isObject(item)) indexById.set(keyOf(item), index);
  });

  let replacements: Map<unknown, number> | undefined;
  return ({ value, key }) => {
    const id = keyOf(value);
    if (id === undefined) return (replacements ??= pairReplacements(before, after)).get(key);
    // Of several items with one id, each keeps its position.
    const atKey: unknown = after[key as number];
    return isObject(atKey) && keyOf(atKey) === id ? key : indexById.get(id);
  };
}

/** Where as many items came as went. Elsewhere a guess could send a write to the wrong item. */
function pairReplacements(before: unknown[], after: unknown[]): Map<unknown, number> {
  const pairs = new Map<unknown, number>();
  for (const { from, removed, to, inserted } of align(before, after)) {
    if (removed !== inserted) continue;
    for (let offset = 0; offset < removed; offset++) pairs.set(from + offset, to + offset);
  }
  return pairs;
}
