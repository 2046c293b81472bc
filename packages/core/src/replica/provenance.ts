// Where a store's value came from, path by path. A view has no record of its own: what arrives
// through it is recorded on the stores that hold its value, so every route meets the same record.

import { deepCopy } from '../data/deep-copy';
import { areKeyed, diff } from '../data/diff';
import { fromKeyed, toKeyed } from '../data/keyed';
import { Editor, findIn, getIn, startsWith, within, type Path } from '../data/path';
import { forgetWrites, wasWritten } from '../runtime/graph/commit';
import { onRollback } from '../runtime/graph/journal';
import { read } from '../runtime/graph/read';
import { resolve, untrack } from '../runtime/graph/runtime';
import type { GraphNode, PathMapping, Provenance, Source } from '../runtime/protocol';
import { initialValueOf } from '../runtime/store/views';
import { mappingsOf } from '../writes/path-mappings';

/** At start-up the higher rank wins, in any order of arrival. `sync` sends these numbers to peers. */
export const RANKS: Record<Source, number> = { initial: 1, server: 2, storage: 3, peer: 4 };

/**
 * Call before waiting for a value: the copy that it takes is what tells, later, which paths an
 * in-place edit changed.
 */
export function provenanceOf(own: GraphNode): Provenance {
  if (own.mappings) return provenanceOfView(own);
  const node = resolve(own);
  return (node.standing ??= {
    source: 'initial',
    base: deepCopy(initialValueOf(own)),
    // An earlier in-place edit changed the initial value too, and so left nothing to compare with.
    written: node.editedAt ? [[]] : [],
    claims: [],
  });
}

function provenanceOfView(view: GraphNode): Provenance {
  const mappings = mappingsOf(view);
  const claims = mappings.flatMap((mapping) =>
    provenanceOf(mapping.holder).claims.flatMap(({ source, path }) =>
      within(mapping.path, path).map((rest) => ({ source, path: pathInView(mapping, rest) })),
    ),
  );
  return {
    source: claims.map(({ source }) => source).reduce(better, 'initial'),
    base: view.project!((parent) => provenanceOf(parent).base),
    written: mappings.flatMap((mapping) =>
      provenanceOf(mapping.holder)
        .written.flatMap((path) => within(mapping.path, path))
        .map((rest) => pathInView(mapping, rest)),
    ),
    claims,
  };
}

function better(a: Source, b: Source): Source {
  return RANKS[b] > RANKS[a] ? b : a;
}

/** A collection inside a combined store is an array there, which has no paths by key. */
export function pathInView({ holder, path, at }: PathMapping, rest: Path): Path {
  return holder.keyOf && !path.length && at.length ? at : [...at, ...rest];
}

function keyedValueOf(holder: GraphNode): unknown {
  return toKeyed(
    untrack(() => read(resolve(holder))),
    holder.keyOf,
  );
}

/** Whether this page set a value that has no keys. It counts even if it was set back again. */
function wasReplacedLocally(holder: GraphNode): boolean {
  if (holder.keyOf || !wasWritten(resolve(holder))) return false;
  return !areKeyed(provenanceOf(holder).base, keyedValueOf(holder));
}

/** The paths within a mapping that this page has written, as far as they can be told. */
export function writtenAt({ holder, path }: PathMapping): Path[] {
  if (!path.length && wasReplacedLocally(holder)) return [[]];
  const { base, written } = provenanceOf(holder);
  const changed = diff(getIn(toKeyed(base, holder.keyOf), path), getIn(keyedValueOf(holder), path));
  return [...written.flatMap((known) => within(path, known)), ...changed.map(({ path }) => path)];
}

/** The paths within a mapping that a source of higher rank than `source` supplied. */
export function outrankedAt({ holder, path }: PathMapping, source: Source): Path[] {
  return provenanceOf(holder)
    .claims.filter((claim) => RANKS[claim.source] > RANKS[source])
    .flatMap((claim) => within(path, claim.path));
}

/**
 * Call before a source's value is written to a mapping, and the result after it, in one batch.
 * `written` are the paths within the mapping that keep what this page wrote.
 */
export function prepareRecord(mapping: PathMapping, source: Source, written: Path[]): () => void {
  const { holder, path } = mapping;
  const node = resolve(holder);
  // Recorded first, since `forgetWrites` below clears the graph's flag and no rollback restores it.
  if (wasReplacedLocally(holder)) node.standing = { ...provenanceOf(holder), written: [[]] };
  else provenanceOf(holder);

  return () => {
    const earlier = provenanceOf(holder);
    onRollback(() => (node.standing = earlier));
    const base = new Editor(toKeyed(earlier.base, holder.keyOf));
    base.set(path, deepCopy(findIn(keyedValueOf(holder), path)));
    node.standing = {
      source: better(earlier.source, source),
      base: fromKeyed(base.root, holder.keyOf),
      written: [
        ...earlier.written.filter((known) => !startsWith(known, path)),
        ...distinct(written).map((rest) => [...path, ...rest]),
      ],
      claims: [
        ...earlier.claims.filter(
          (claim) => RANKS[claim.source] > RANKS[source] || !startsWith(claim.path, path),
        ),
        { source, path },
      ],
    };
    forgetWrites(node);
  };
}

/** From now on the value at a mapping counts as initial: no write and no source is on record. */
export function forgetProvenance(mapping: PathMapping): void {
  prepareRecord(mapping, 'initial', [])();
  const standing = provenanceOf(mapping.holder);
  const claims = standing.claims.filter((claim) => !startsWith(claim.path, mapping.path));
  const source = claims.map((claim) => claim.source).reduce(better, 'initial');
  resolve(mapping.holder).standing = { ...standing, source, claims };
}

/** From now on a write that is on record within one of the paths counts as none. */
export function clearLocalWrites(holder: GraphNode, paths: Path[]): void {
  const standing = provenanceOf(holder);
  const written = standing.written.filter(
    (known) => !paths.some((path) => startsWith(known, path)),
  );
  resolve(holder).standing = { ...standing, written };
}

function distinct(paths: Path[]): Path[] {
  return paths.some((path) => !path.length) ? [[]] : paths;
}
