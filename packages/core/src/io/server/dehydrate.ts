import { encode } from '../../external/codec/codec';
import { fingerprint } from '../../external/hydration/fingerprint';
import { entryError, namedNodes, writePayload, type Entry } from '../../external/hydration/payload';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode, ResourceState } from '../../runtime/shared-format';
import { readableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';

/**
 * Turns the current values of the stores into text for `hydrateStores`. The text is JSON, and safe
 * inside a `<script>` element. Everybody who gets the page can read it.
 *
 * @example
 * const state = `<script id="stores" type="application/json">${dehydrateStores({ cart })}</script>`;
 */
export function dehydrateStores(stores: Record<string, Readable<unknown>>): string {
  const entries = new Map<string, Entry>();
  for (const [name, node] of namedNodes(stores, 'dehydrateStores')) {
    try {
      const entry = untrack(() => entryOf(node));
      entries.set(name, entry);
    } catch (error) {
      throw entryError(name, 'cannot be dehydrated', error);
    }
  }
  return writePayload(entries);
}

function entryOf(node: GraphNode): Entry {
  const current = readableHandle(node).get();
  if (!node.resource) return { value: encode(current) };
  // The error and the source may hold the server's secrets, so neither is sent.
  const { status, value } = current as ResourceState<unknown>;
  const source = status === 'ready' ? fingerprint(node.resource.source()) : undefined;
  return { value: encode(value), status, source };
}
