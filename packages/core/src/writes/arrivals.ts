// Who wins at start-up, in any order of arrival: initial < server < storage < peer < this page.

import { commonKind } from '../data/deep-equal';
import { fromKeyed, toKeyed } from '../data/keyed';
import { Editor, findIn, getIn, type Path } from '../data/path';
import { untrack } from '../graph/runtime';
import { findNode } from '../store/handle';
import type { Writable } from '../store/types';
import type { Site } from '../store/views';
import { withCause } from './cause';
import { keyedOrRefused, reconciledWrite } from './reconciled';
import { sitesOf } from './sites';
import { outrankedAt, pathInView, prepareRecord, writtenAt, type Source } from './standing';

export { standingOf, type Source } from './standing';

type Sender = Exclude<Source, 'initial'>;

/** The paths that this page has written, as far as they can be told. */
export function writtenPaths<T>(store: Writable<T>): Path[] {
  return sitesOf(findNode(store)!).flatMap((site) =>
    writtenAt(site).map((rest) => pathInView(site, rest)),
  );
}

/**
 * Offers a store the value that a source has for it. It is taken, with this page's writes laid over
 * it, wherever no better source has spoken. Throws what an interceptor throws. A source that
 * speaks for some `paths` alone has the current value elsewhere.
 */
export function offer<T>(store: Writable<T>, source: Sender, value: T, paths?: Path[]): void {
  const sites = sitesOf(findNode(store)!, paths);
  const outranked = sites.map((site) => outrankedAt(site, source));
  if (sites.length && outranked.every((lost) => lost.some((path) => !path.length))) return;

  const current = untrack(store.get);
  const merged = new Editor(value);
  const written = sites.map(writtenAt);
  sites.forEach((site, index) => {
    const kept = [...written[index]!, ...outranked[index]!];
    if (!kept.length) return;
    const keyOf = site.path.length ? undefined : site.holder.keyOf;
    const theirs = findIn(value, site.at);
    const ours = toKeyed(findIn(current, site.at), keyOf);
    const part = overlay(keyOf ? keyedOrRefused(site.holder, theirs) : theirs, ours, kept);
    merged.set(site.at, fromKeyed(part, keyOf));
  });
  land(store, source, merged.root, sites, written);
}

/** Writes a source's value as it is, keeping the identity of the branches that it leaves alone. */
export function arrive<T>(store: Writable<T>, source: Sender, value: T, paths?: Path[]): void {
  const sites = sitesOf(findNode(store)!, paths);
  land(store, source, value, sites, []);
}

function land<T>(
  store: Writable<T>,
  source: Sender,
  value: T,
  sites: Site[],
  written: Path[][],
): void {
  const write = reconciledWrite(store, value);
  const records = sites.map((site, index) => prepareRecord(site, source, written[index] ?? []));
  withCause({ origin: source }, () => {
    write();
    for (const record of records) record();
  });
}

/** `theirs`, with what `ours` has at each path. Where `theirs` lacks the parent, all of ours goes. */
export function overlay(theirs: unknown, ours: unknown, paths: Path[]): unknown {
  const editor = new Editor(theirs);
  for (const path of paths) {
    let depth = 0;
    while (depth < path.length) {
      const parent = path.slice(0, depth);
      const kind = commonKind(getIn(editor.root, parent), getIn(ours, parent));
      if (kind !== 'object' && kind !== 'map') break;
      depth++;
    }
    const reachable = path.slice(0, depth);
    if (!depth) return ours;
    editor.set(reachable, findIn(ours, reachable));
  }
  return editor.root;
}
