import { within, type Path } from '../data/path';
import { onRollback } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import type { GraphNode } from '../runtime/protocol';
import { resetListeners } from '../runtime/store/reset';
import { mappingsOf } from '../writes/path-mappings';

export interface EarlyResets {
  paths: Path[];
  /** Call when the wait has ended. */
  stop(): void;
}

/**
 * Collects the paths of a store that are reset while it waits for its storage or its peers. Such a
 * reset may change nothing, and so make no change record, but it must still beat what arrives.
 */
export function watchEarlyResets(own: GraphNode): EarlyResets {
  const scope = currentScope();
  const listeners = resetListeners;
  const resets: EarlyResets = {
    paths: [],
    stop() {
      listeners.delete(onReset);
      resets.paths = [];
    },
  };

  function onReset(target: GraphNode): void {
    if (currentScope() !== scope) return;
    const earlier = resets.paths;
    const paths = mappingsOf(target).flatMap((reset) =>
      mappingsOf(own).flatMap(({ holder, path, at }) =>
        holder === reset.holder ? within(path, reset.path).map((rest) => [...at, ...rest]) : [],
      ),
    );
    onRollback(() => listeners.has(onReset) && (resets.paths = earlier));
    resets.paths = [...earlier, ...paths];
  }

  listeners.add(onReset);
  return resets;
}
