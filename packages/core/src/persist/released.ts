// Which parts of a store a `persist` has let go of, for the next one to know.

import { within, type Path } from '../data/path';
import { resolve } from '../graph/runtime';
import type { ShapedNode, Site } from '../store/views';

/** The node of one scope. Part of the wire format. */
interface ReleasedNode extends ShapedNode {
  released?: Path[];
}

export function markReleased(sites: Site[]): void {
  for (const { holder, path } of sites) {
    const node: ReleasedNode = resolve(holder);
    node.released = [...(node.released ?? []), path];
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
