import { contractOf } from '../../contracts/entry';
import { resourceOf } from '../../features/async/slots';
import { decode } from '../../codec/codec';
import { fingerprint, hash } from '../../codec/fingerprint';
import { entryError, namedNodes, readPayload, type Entry } from '../payload';
import { decodeChanges, withChanges } from '../path-changes';
import { hasHadEntry, recordEntry, recordPayloadId } from '../received';
import { batch } from '../../runtime/graph/flush';
import { guard } from '../../runtime/graph/guard';
import { transaction } from '../../runtime/graph/journal';
import { keepsRendered } from '../../runtime/graph/rendered';
import { resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { writableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { takeServerValue } from './server-value';
import { replaceFallback } from './contracts';
import { isWritableNode, recordRendered } from './rendered-values';

export interface HydrateOptions {
  /**
   * The values are newer than the page's, as after a navigation or a server action, and so they win.
   * They are saved and sent like a peer's, and are no undo step. A store takes a `changedOnly`
   * payload once, so one that comes again with a cached page rolls nothing back.
   */
  replace?: boolean | undefined;
}

/**
 * Gives the stores the values that `dehydrateStores` took on the server, and records them as what
 * was rendered. Without `replace`, saved data, peers and this page's own writes win over them. A
 * store that the text lacks keeps its value. If it throws, no store has changed.
 *
 * @example
 * hydrateStores({ cart, user }, document.getElementById('stores')!.textContent);
 */
export function hydrateStores(
  stores: Record<string, Readable<unknown>>,
  text: string,
  options?: HydrateOptions,
): void {
  const nodes = namedNodes(stores, 'hydrateStores');
  // Resources go last: whether one takes its entry depends on the stores that its source reads.
  nodes.sort(([, a], [, b]) => +!!resourceOf(a) - +!!resourceOf(b));
  const { id, entryFor } = readPayload(text);
  const replace = !!options?.replace;
  const pins: ((() => void) | undefined)[] = [];

  const forEachStore = (job: (definition: GraphNode, entry: Entry | undefined) => void): void => {
    for (const [name, definition] of nodes) {
      try {
        untrack(() => job(definition, entryFor(name)));
      } catch (error) {
        throw entryError(name, 'cannot be hydrated', error);
      }
    }
  };
  const record = (definition: GraphNode, entry: Entry | undefined): void => {
    if (keepsRendered()) pins.push(recordRendered(definition, entry));
  };

  batch(() => {
    transaction(() => {
      // This is a new page, rendered with the initial value of each store that it left out.
      if (id && replace)
        forEachStore((definition, entry) => entry || record(definition, undefined));
      forEachStore((definition, entry) => {
        if (!entry) return;
        // Each app has its own handle of a contract, and all of them read one hydrated value.
        const holder = contractOf(definition)?.hydrated ?? definition;
        const entryHash = hash(`${entry.status} ${entry.source} ${entry.value}`);
        const { afterDefaults } = entry;
        const isRepeated = !afterDefaults && !recordEntry(holder, entryHash) && !replace;
        const isNew = id ? recordPayloadId(holder, id) : true;
        if (isNew && afterDefaults) {
          // Defaults give way to whatever may be the visitor's own.
          if (!hasHadEntry(holder)) take(definition, entry, false);
          if (isWritableNode(definition))
            take(definition, { value: afterDefaults, partial: true }, replace);
        } else if (isNew && !isRepeated) take(definition, entry, replace);
        if (id || !isRepeated) record(definition, entry);
      });
    });
    for (const pin of pins) pin?.();
  });
}

/** Gives the live store an entry's value. */
function take(definition: GraphNode, entry: Entry, replace: boolean): void {
  const { value, status, source, unchanged } = entry;
  guard?.checkWrite(definition);
  if (!resourceOf(definition) !== !status) {
    throw new Error('it is a resource on one side only. Pass the same store on both.');
  }
  const contract = contractOf(definition);
  if (contract) {
    const isKept = unchanged && resolve(contract.hydrated).value;
    if (!isKept) replaceFallback(contract, decode(value));
  } else if (isWritableNode(definition)) {
    const store = writableHandle(definition);
    const changes = entry.partial ? decodeChanges(value) : undefined;
    const next = changes ? withChanges(definition, store.get(), changes) : decode(value);
    const paths = changes?.map(([path]) => path);
    takeServerValue(definition, next, paths, replace);
  } else if (entry.partial) {
    throw new Error('it is read-only on this side only. Pass the same store on both.');
  } else if (status === 'ready') {
    const fits = (current: unknown): boolean | undefined =>
      source ? fingerprint(current) === source : undefined;
    resourceOf(definition)!.adopt(decode(value), fits, replace);
  }
}
