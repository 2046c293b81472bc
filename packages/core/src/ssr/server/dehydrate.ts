import { encode } from '../../codec/codec';
import { fingerprint, hash } from '../../codec/fingerprint';
import { contractOf } from '../../contracts/entry';
import { resourceOf, type ResourceState } from '../../features/async/slots';
import { entryError, namedNodes, readPayload, writePayload, type Entry } from '../payload';
import { recordPayloadId } from '../received';
import { currentScope } from '../../runtime/graph/per-scope';
import { untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { readableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { changesOf, changesSince } from './changed';

export interface DehydrateOptions {
  /** Sends only the stores, fields and items that this request wrote, and the resources that it loaded. */
  changedOnly?: boolean | undefined;
  /**
   * For a page that every visitor gets: a `changedOnly` payload from when its middleware had run.
   * What that holds is sent as defaults, which never replace a visitor's own data.
   */
  defaults?: string | undefined;
}

let payloadCount = 0;

/**
 * An id tells a payload that comes again, as with a cached page, from a new one with equal contents.
 * Next.js refuses `Math.random`, `crypto` and `Date` while it prerenders, and allows `performance`.
 */
function createPayloadId(): string {
  return hash(`${performance.timeOrigin} ${performance.now()} ${payloadCount++}`);
}

/** `dehydrateStores`, with or without a scope. */
export function dehydrate(
  stores: Record<string, Readable<unknown>>,
  options?: DehydrateOptions,
): string {
  const id = options?.changedOnly ? createPayloadId() : undefined;
  const entries = new Map<string, Entry>();
  const defaults = options?.defaults === undefined ? undefined : readPayload(options.defaults);
  for (const [name, node] of namedNodes(stores, 'dehydrateStores')) {
    try {
      const changes = !id || untrack(() => changesOf(node));
      // A page whose owner has yet to load cannot know even a contract's initial value.
      if (!changes && !contractOf(node)) continue;
      const entry: Entry = Array.isArray(changes)
        ? { value: encode(changes), partial: true }
        : { ...untrack(() => entryOf(node)), unchanged: !changes || undefined };
      const earlier = defaults?.entryFor(name);
      const later =
        earlier && !earlier.unchanged && untrack(() => changesSince(node, earlier, entry));
      entries.set(name, later ? { ...entry, afterDefaults: encode(later) } : entry);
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
  const [contract, resource] = [contractOf(node), resourceOf(node)];
  if (contract) return { value: encode(current), provided: !!contract.provider };
  if (!resource) return { value: encode(current) };
  // The error and the source may hold the server's secrets, so neither is sent.
  const { status, value } = current as ResourceState<unknown>;
  const source = status === 'ready' ? fingerprint(resource.source()) : undefined;
  return { value: encode(value), status, source };
}
