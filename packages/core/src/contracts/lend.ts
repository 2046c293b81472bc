import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { externals } from '../features/interop/slots';
import { resolve } from '../runtime/graph/runtime';
import { upstreamOf } from '../runtime/graph/upstream';
import type { GraphNode } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';

/**
 * Makes the function through which other apps read an owner's store. What comes from another library's
 * store is copied, so that they cannot edit or freeze it. Unchanged parts keep their identity.
 */
export function lend(store: Readable<unknown>): () => unknown {
  const lent = new WeakMap<object, object>();
  const copies = {
    get(original: object): object | undefined {
      const copy = lent.get(original);
      // Either side may have edited its object since.
      return copy && deepEqual(original, copy) ? copy : undefined;
    },
    set: (original: object, copy: object) => lent.set(original, copy),
  };
  return () => {
    const value = store.get();
    return readsExternal(resolve(findNode(store)!)) ? deepCopy(value, { copies }) : value;
  };
}

function readsExternal(root: GraphNode): boolean {
  const { nodes } = externals;
  return !!nodes && [root, ...upstreamOf(root)].some((node) => nodes.has(node));
}
