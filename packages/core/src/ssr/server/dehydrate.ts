import { encode } from '../../codec/codec';
import { fingerprint } from '../../codec/fingerprint';
import { entryError, namedNodes, writePayload, type Entry } from '../payload';
import { createPayloadId, recordPayloadId } from '../payload-ids';
import { currentScope } from '../../runtime/graph/per-scope';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode, ResourceState } from '../../runtime/protocol';
import { readableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { hasChanged } from './changed';

export interface DehydrateOptions {
  /** Leaves out the stores that this request has not written, and the resources that it has not loaded. */
  changedOnly?: boolean | undefined;
}

/**
 * Turns the current values of the stores into text for `hydrateStores`. The text is JSON, and safe
 * inside a `<script>` element. Everybody who gets the page can read it.
 *
 * @example
 * const state = `<script id="stores" type="application/json">${dehydrateStores({ cart })}</script>`;
 */
export function dehydrateStores(
  stores: Record<string, Readable<unknown>>,
  options?: DehydrateOptions,
): string {
  const id = options?.changedOnly ? createPayloadId() : undefined;
  const entries = new Map<string, Entry>();
  for (const [name, node] of namedNodes(stores, 'dehydrateStores')) {
    try {
      const isUnchanged = !!id && !untrack(() => hasChanged(node));
      // A page whose owner has yet to load cannot know even a contract's initial value.
      if (isUnchanged && !node.contract) continue;
      entries.set(name, { ...untrack(() => entryOf(node)), unchanged: isUnchanged || undefined });
      // A server may hydrate its own payload in order to render, by which time the store has moved on.
      if (id && currentScope()) recordPayloadId(node, id);
    } catch (error) {
      throw entryError(name, 'cannot be dehydrated', error);
    }
  }
  return writePayload(entries, id);
}

function entryOf(node: GraphNode): Entry {
  const current = readableHandle(node).get();
  if (node.contract) return { value: encode(current), provided: !!node.contract.provider };
  if (!node.resource) return { value: encode(current) };
  // The error and the source may hold the server's secrets, so neither is sent.
  const { status, value } = current as ResourceState<unknown>;
  const source = status === 'ready' ? fingerprint(node.resource.source()) : undefined;
  return { value: encode(value), status, source };
}
