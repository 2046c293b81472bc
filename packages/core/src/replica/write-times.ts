// One write can reach a page twice, through storage and from a peer, in either order. `persist` and
// `sync` therefore share one clock, and tell each other when the value at a path was written.

import { startsWith, type Path } from '../data/path';
import { resolve, runtime } from '../runtime/graph/runtime';
import type { GraphNode, WriteTimes } from '../runtime/protocol';
import { mappingsOf } from '../writes/path-mappings';

/** The time of a value that was loaded, with no record of its write. Any write is later. */
export const LOADED = 1;

/** As the last key of a path, stands for the order of a collection's items. */
export const ORDER: unique symbol = /* @__PURE__ */ Symbol.for('crosstore.order');

/** A hybrid logical clock, in microseconds: later than every time that the page has made or seen. */
export function nextTime(): number {
  return (runtime.syncClock = Math.max(Date.now() * 1000, (runtime.syncClock ?? 0) + 1));
}

export function observeTime(time: number): void {
  runtime.syncClock = Math.max(time, runtime.syncClock ?? 0);
}

/** Answers `writeTimeAt` for a store and all that overlap it, until the result is called. */
export function provideWriteTimes(
  own: GraphNode,
  source: WriteTimes['source'],
  timeAt: WriteTimes['timeAt'],
): () => void {
  const removals = mappingsOf(own).map(({ holder, path, at }) => {
    const providers = (resolve(holder).writeTimes ??= new Set());
    const provider = { source, path, at, timeAt };
    providers.add(provider);
    return () => providers.delete(provider);
  });
  return () => removals.forEach((remove) => remove());
}

/** When `source` last knew `path` to be written: 0 for never, and nothing if there is no such source. */
export function writeTimeAt(
  own: GraphNode,
  source: WriteTimes['source'],
  path: Path,
): number | undefined {
  let latest: number | undefined;
  for (const mapping of mappingsOf(own, [path])) {
    for (const provider of resolve(mapping.holder).writeTimes ?? []) {
      if (provider.source !== source || !startsWith(mapping.path, provider.path)) continue;
      const time = provider.timeAt([...provider.at, ...mapping.path.slice(provider.path.length)]);
      if (time !== undefined) latest = Math.max(time, latest ?? 0);
    }
  }
  return latest;
}
