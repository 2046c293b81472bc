// Which parts of a store a `persist` has let go of, for the next one to know.

import { within, type Path } from '../data/path';
import { resolve } from '../graph/runtime';
import type { ShapedNode, Site } from '../store/views';
import { disown, prepareRecord, writtenAt } from '../writes/standing';

/** The node of one scope. Part of the wire format. */
interface ReleasedNode extends ShapedNode {
  released?: Path[];
  /** The paths that this page wrote, and that a `persist` saved before it stopped. */
  handedOver?: Path[];
}

export function markReleased(sites: Site[]): void {
  for (const { holder, path } of sites) {
    const node: ReleasedNode = resolve(holder);
    node.released = [...(node.released ?? []), path];
  }
}

/** Records the value as storage's. To a `sync` that joins later, this page's writes are still news. */
export function markHandedOver(sites: Site[]): void {
  for (const site of sites) {
    const node: ReleasedNode = resolve(site.holder);
    const written = writtenAt(site);
    prepareRecord(site, 'storage', written)();
    node.handedOver = [
      ...(node.handedOver ?? []),
      ...written.map((rest) => [...site.path, ...rest]),
    ];
  }
}

/** What was saved under an earlier key is no write to lay over the next one. */
export function takeHandedOver(sites: Site[]): void {
  for (const { holder, path } of sites) {
    const node: ReleasedNode = resolve(holder);
    if (!node.handedOver) continue;
    const touches = (marked: Path): boolean => within(path, marked).length > 0;
    disown(holder, node.handedOver.filter(touches));
    node.handedOver = node.handedOver.filter((marked) => !touches(marked));
  }
}

/** Removes the marks that touch the sites, and returns whether there were any. */
export function takeReleased(sites: Site[]): boolean {
  let wasReleased = false;
  for (const { holder, path } of sites) {
    const node: ReleasedNode = resolve(holder);
    if (!node.released) continue;
    const others = node.released.filter((marked) => !within(path, marked).length);
    wasReleased ||= others.length < node.released.length;
    node.released = others;
  }
  return wasReleased;
}
