// Where the parts of a view's value live in the stores and collections that hold them.

import { within, type Path } from '../data/path';
import type { GraphNode, PathMapping } from '../runtime/protocol';

/** The mappings, each in a node that is no view, of the given paths of a node's value. */
export function mappingsOf(definition: GraphNode, paths: Path[] = [[]]): PathMapping[] {
  const whole = definition.mappings?.().flatMap(({ holder, path, at }) =>
    mappingsOf(holder, [path]).map((mapping) => ({
      ...mapping,
      at: [...at, ...mapping.at.slice(path.length)],
    })),
  ) ?? [{ holder: definition, path: [], at: [] }];
  return whole.flatMap(({ holder, path, at }) =>
    paths
      .flatMap((wanted) => within(at, wanted))
      .map((rest) => ({ holder, path: [...path, ...rest], at: [...at, ...rest] })),
  );
}
