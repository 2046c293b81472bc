// Where a store's value came from, path by path. A view has no record of its own: what arrives
// through it is recorded on the stores that hold its value, so every route meets the same record.

import { deepCopy } from '../data/deep-copy';
import { areKeyed, diff } from '../data/diff';
import { fromKeyed, toKeyed } from '../data/keyed';
import { Editor, findIn, getIn, startsWith, within, type Path } from '../data/path';
import { forgetWrites, lastEditOf, wasWritten } from '../graph/edits';
import { onRollback } from '../graph/journal';
import { read } from '../graph/read';
import { resolve, untrack } from '../graph/runtime';
import { initialValueOf, type ShapedNode, type Site } from '../store/views';
import { sitesOf } from './sites';

export type Source = 'initial' | 'server' | 'storage' | 'peer';

const RANKS: Record<Source, number> = { initial: 0, server: 1, storage: 2, peer: 3 };

/** On the node of one scope; part of the wire format. A collection's paths begin with an item's key. */
export interface Standing {
  /** The best source that has spoken for any part of the value. */
  source: Source;
  /** A private copy of the value after the last arrival. What differs from it was written here. */
  base: unknown;
  /** The paths known to have been written on this page. */
  written: Path[];
  /** Which source has spoken for which path. */
  claims: { source: Source; path: Path }[];
}

interface StandingNode extends ShapedNode {
  standing?: Standing | undefined;
}

/**
 * Call before waiting for a value: the copy that it takes is what tells, later, which paths an
 * in-place edit changed.
 */
export function standingOf(own: ShapedNode): Standing {
  if (own.sites) return standingOfView(own);
  const node: StandingNode = resolve(own);
  return (node.standing ??= {
    source: 'initial',
    base: deepCopy(initialValueOf(own)),
    // An earlier in-place edit changed the initial value too, and so left nothing to compare with.
    written: lastEditOf(node) ? [[]] : [],
    claims: [],
  });
}

function standingOfView(view: ShapedNode): Standing {
  const sites = sitesOf(view);
  const claims = sites.flatMap((site) =>
    standingOf(site.holder).claims.flatMap(({ source, path }) =>
      within(site.path, path).map((rest) => ({ source, path: pathInView(site, rest) })),
    ),
  );
  return {
    source: claims.map(({ source }) => source).reduce(better, 'initial'),
    base: view.project!((parent) => standingOf(parent).base),
    written: sites.flatMap((site) =>
      standingOf(site.holder)
        .written.flatMap((path) => within(site.path, path))
        .map((rest) => pathInView(site, rest)),
    ),
    claims,
  };
}

function better(a: Source, b: Source): Source {
  return RANKS[b] > RANKS[a] ? b : a;
}

/** A collection inside a combined store is an array there, which has no paths by key. */
export function pathInView({ holder, path, at }: Site, rest: Path): Path {
  return holder.keyOf && !path.length && at.length ? at : [...at, ...rest];
}

function keyedValueOf(holder: ShapedNode): unknown {
  return toKeyed(
    untrack(() => read(resolve(holder))),
    holder.keyOf,
  );
}

/** A value without parts that was changed and changed back is still the user's choice. */
function isChosenWhole(holder: ShapedNode): boolean {
  if (holder.keyOf || !wasWritten(resolve(holder))) return false;
  return !areKeyed(standingOf(holder).base, keyedValueOf(holder));
}

/** The paths within a site that this page has written, as far as they can be told. */
export function writtenAt({ holder, path }: Site): Path[] {
  if (!path.length && isChosenWhole(holder)) return [[]];
  const { base, written } = standingOf(holder);
  const changed = diff(getIn(toKeyed(base, holder.keyOf), path), getIn(keyedValueOf(holder), path));
  return [...written.flatMap((known) => within(path, known)), ...changed.map(({ path }) => path)];
}

/** The paths within a site for which a better source than `source` has spoken. */
export function outrankedAt({ holder, path }: Site, source: Source): Path[] {
  return standingOf(holder)
    .claims.filter((claim) => RANKS[claim.source] > RANKS[source])
    .flatMap((claim) => within(path, claim.path));
}

/**
 * Call before a source's value is written to a site, and the result after it, in one batch.
 * `written` are the paths within the site that keep what this page wrote.
 */
export function prepareRecord(site: Site, source: Source, written: Path[]): () => void {
  const { holder, path } = site;
  const node: StandingNode = resolve(holder);
  // The graph's note of a write is about to be cleared, and no rollback restores it.
  if (isChosenWhole(holder)) node.standing = { ...standingOf(holder), written: [[]] };
  else standingOf(holder);

  return () => {
    const earlier = standingOf(holder);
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

/** From now on the value at a site counts as initial: nobody has written it or spoken for it. */
export function forgetStanding(site: Site): void {
  prepareRecord(site, 'initial', [])();
  const standing = standingOf(site.holder);
  const claims = standing.claims.filter((claim) => !startsWith(claim.path, site.path));
  const source = claims.map((claim) => claim.source).reduce(better, 'initial');
  (resolve(site.holder) as StandingNode).standing = { ...standing, source, claims };
}

/** From now on a write that is on record within one of the paths counts as none. */
export function disown(holder: ShapedNode, paths: Path[]): void {
  const standing = standingOf(holder);
  const written = standing.written.filter(
    (known) => !paths.some((path) => startsWith(known, path)),
  );
  (resolve(holder) as StandingNode).standing = { ...standing, written };
}

function distinct(paths: Path[]): Path[] {
  return paths.some((path) => !path.length) ? [[]] : paths;
}
