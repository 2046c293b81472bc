// What a store has loaded, and from where. Those who bring a starting value leave it here, and so
// need none of the replica's code: a replica finds it when it starts, or is told if it is running.

import { findIn, startsWith, within, type Path } from '../data/path';
import { forgetWrites, wasWritten } from '../runtime/graph/commit';
import { onRollback } from '../runtime/graph/journal';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { nodeSlot } from '../runtime/slots';
import { mappingsOf } from '../writes/path-mappings';

/** A value of a higher rank wins, in any order of arrival. */
export const enum Rank {
  Initial = '0',
  Server = '1',
  Loaded = '2',
  Written = '3',
}

export interface Load {
  rank: Rank;
  /** In a collection, it begins with an item's key. */
  path: Path;
  /** A private copy. */
  value: unknown;
}

/** For one store or collection, in one scope. */
export interface Sources {
  loads: readonly Load[];
  /** Paths that the page wrote before a load. */
  written: readonly Path[];
  /** The paths that a storage keeps, or has kept, even if it had no value to load. */
  saved: Path[];
  /** How many Yjs documents decide its value. */
  documents: number;
  /** Set by its replica. */
  onLoad?(load: Load): void;
}

export function sourcesOf(holder: GraphNode): Sources {
  const all = nodeSlot<Sources>('sources@1');
  const node = resolve(holder);
  if (!all.has(node)) all.set(node, { loads: [], written: [], saved: [], documents: 0 });
  return all.get(node)!;
}

/** Call in the batch that gave the store a source's value, of which `value` is a private copy. */
export function recordLoad(
  definition: GraphNode,
  rank: Rank,
  value: unknown,
  paths?: Path[],
): void {
  for (const { holder, path, at } of mappingsOf(definition, paths)) {
    const load = { rank, path, value: findIn(value, at) };
    addLoad(holder, load);
    sourcesOf(holder).onLoad?.(load);
  }
}

export function addLoad(holder: GraphNode, load: Load): void {
  const sources = sourcesOf(holder);
  const { loads } = sources;
  onRollback(() => (sources.loads = loads));
  const kept = loads.filter(({ rank, path }) => rank > load.rank || !startsWith(path, load.path));
  sources.loads = [...kept, load];
  forgetWrites(resolve(holder));
}

/** The highest rank of what any part of a store has loaded. */
export function rankOfValue(definition: GraphNode, paths?: Path[]): Rank {
  const ranks = mappingsOf(definition, paths).flatMap(({ holder, path }) =>
    sourcesOf(holder).loads.flatMap((load) => within(path, load.path).map(() => load.rank)),
  );
  return ranks.sort().at(-1) ?? Rank.Initial;
}

export function markSaved(definition: GraphNode, paths?: Path[]): void {
  for (const { holder, path } of mappingsOf(definition, paths)) {
    const { saved } = sourcesOf(holder);
    if (!saved.some((known) => startsWith(path, known))) saved.push(path);
  }
}

/** Whether a storage keeps any of the value at `keys`. Apart from the rest, so that `bindUrl` stays small. */
export function isSaved(node: GraphNode, keys: Path = []): boolean | undefined {
  return (
    node.mappings?.().some(({ holder, path }) => isSaved(holder, [...path, ...keys])) ??
    (nodeSlot<Sources>('sources@1')
      .get(resolve(node))
      ?.saved.some((path) => path.every((key, index) => key === (keys[index] ?? key))) ||
      node.parents?.some((parent) => isSaved(parent)))
  );
}

/** Whether nothing has written the store since its last load. False for a collection, which cannot tell. */
export function isUnwritten(node: GraphNode): boolean {
  return node.parents?.every(isUnwritten) ?? !(node.compute || wasWritten(resolve(node)));
}

/** Says that a Yjs document decides the store's value, until the result is called. */
export function markBound(definition: GraphNode): () => void {
  const wholes = mappingsOf(definition).filter(({ path }) => !path.length);
  const nodes = new Set([definition, ...wholes.map(({ holder }) => holder)]);
  const marked = [...nodes].map(sourcesOf);
  for (const sources of marked) sources.documents++;
  return () => marked.forEach((sources) => sources.documents--);
}
