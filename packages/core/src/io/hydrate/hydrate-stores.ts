import { mergeExternal } from '../../external/apply';
import { decode } from '../../external/codec/codec';
import { fingerprint, hash } from '../../external/hydration/fingerprint';
import { entryError, namedNodes, readPayload, type Entry } from '../../external/hydration/payload';
import { batch } from '../../runtime/graph/flush';
import { onRollback, transaction } from '../../runtime/graph/journal';
import { amongRendered, keepsRendered, pinRendered } from '../../runtime/graph/rendered';
import { resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode, ResourceState } from '../../runtime/shared-format';
import { writableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { withCause } from '../../writes/cause';

/**
 * Gives the stores the values that `dehydrateStores` took on the server, and records them as what
 * was rendered. Saved data, peers and this page's own writes win over them. A name that the text
 * lacks is left alone. If it throws, no store has changed.
 *
 * @example
 * hydrateStores({ cart, user }, document.getElementById('stores')!.textContent);
 */
export function hydrateStores(stores: Record<string, Readable<unknown>>, text: string): void {
  const nodes = namedNodes(stores, 'hydrateStores');
  // Resources go last: whether one takes its entry depends on the stores that its source reads.
  nodes.sort(([, a], [, b]) => +('resource' in a) - +('resource' in b));
  const entryFor = readPayload(text);
  const pins: [own: GraphNode, value: unknown][] = [];

  const hydrate = (own: GraphNode, entry: Entry | undefined): void => {
    if (!entry || !claim(own, entry)) return;
    if (!own.resource !== !entry.status) {
      throw new Error('it is a resource on one side only. Pass the same store on both.');
    }
    const isWritable = !own.compute || !!own.write;
    if (isWritable) mergeExternal(writableHandle(own), 'server', decode(entry.value));
    else if (entry.status === 'ready') adopt(own, entry);

    if (!keepsRendered()) return;
    // Decoded again, so that no edit in place of the live value reaches the record.
    const rendered = renderedValue(entry);
    if (!isWritable) pins.push([own, rendered]);
    else withCause({ silent: true }, () => amongRendered(() => writableHandle(own).set(rendered)));
  };

  batch(() => {
    transaction(() => {
      for (const [name, own] of nodes) {
        try {
          untrack(() => hydrate(own, entryFor(name)));
        } catch (error) {
          throw entryError(name, 'cannot be hydrated', error);
        }
      }
    });
    // No transaction takes a pin back, so they wait until nothing can fail.
    for (const [own, value] of pins) pinRendered(own, value);
  });
}

/** False if the store has had this entry already, as when each app on a page hydrates for itself. */
function claim(own: GraphNode, entry: Entry): boolean {
  const node = resolve(own);
  const earlier = node.hydratedFrom;
  onRollback(() => (node.hydratedFrom = earlier));
  node.hydratedFrom = hash(`${entry.status} ${entry.source} ${entry.value}`);
  return node.hydratedFrom !== earlier;
}

function adopt(own: GraphNode, { value, source }: Entry): void {
  own.resource!.adopt(decode(value), (current) =>
    source ? fingerprint(current) === source : undefined,
  );
}

function renderedValue({ value, status }: Entry): unknown {
  if (!status) return decode(value);
  const error =
    status === 'error' ? new Error('Crosstore: the server could not load this.') : undefined;
  return { status, value: decode(value), error } as ResourceState<unknown>;
}
