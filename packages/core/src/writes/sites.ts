// Where the parts of a view's value live in the stores and collections that hold them.

import { within, type Path } from '../data/path';
import type { ShapedNode, Site } from '../store/views';

/** The sites, each in a node that is no view, of the given paths of a node's value. */
export function sitesOf(own: ShapedNode, paths: Path[] = [[]]): Site[] {
  const whole = own.sites?.().flatMap(({ holder, path, at }) =>
    sitesOf(holder, [path]).map((site) => ({
      ...site,
      at: [...at, ...site.at.slice(path.length)],
    })),
  ) ?? [{ holder: own, path: [], at: [] }];
  return whole.flatMap(({ holder, path, at }) =>
    paths
      .flatMap((wanted) => within(at, wanted))
      .map((rest) => ({ holder, path: [...path, ...rest], at: [...at, ...rest] })),
  );
}
