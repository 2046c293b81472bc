// Who wins at start-up, in any order of arrival: initial < server < storage < peer < this page.

import { deepCopy } from '../data/deep-copy';
import { commonKind } from '../data/deep-equal';
import { areKeyed, diff } from '../data/diff';
import { fromKeyed, toKeyed } from '../data/keyed';
import { Editor, findIn, getIn, type Path } from '../data/path';
import { same } from '../data/plain';
import { reconcile } from '../data/reconcile';
import { forgetWrites, lastEditOf, wasWritten } from '../graph/edits';
import { onRollback } from '../graph/journal';
import { storeError } from '../graph/node';
import { resolve, untrack } from '../graph/runtime';
import { findNode } from '../store/handle';
import type { Writable } from '../store/types';
import { initialValueOf, type ShapedNode } from '../store/views';
import { withCause } from './cause';

export type Source = 'initial' | 'server' | 'storage' | 'peer';

const RANKS: Record<Source, number> = { initial: 0, server: 1, storage: 2, peer: 3 };

/** Where a store's value came from. On the node of one scope; part of the wire format. */
export interface Standing {
  source: Source;
  /** A private copy of the value after the last arrival. What differs from it was written here. */
  base: unknown;
  /** The paths known to have been written on this page. A collection's begin with the item's key. */
  written: Path[];
}

interface StandingNode extends ShapedNode {
  standing?: Standing | undefined;
}

/**
 * Call before waiting for a value: the copy that it takes is what tells, later, which paths an
 * in-place edit changed.
 */
export function standingOf(own: ShapedNode): Standing {
  const node: StandingNode = resolve(own);
  // A view has had what its parents have had, until a value arrives for the view itself.
  const parents = own.parents?.map(standingOf) ?? [];
  const source = parents.map((parent) => parent.source).sort((a, b) => RANKS[b] - RANKS[a])[0];
  if (source && (!node.standing || RANKS[source] > RANKS[node.standing.source])) {
    const base = own.project!((parent) => standingOf(parent).base);
    node.standing = { source, base, written: node.standing?.written ?? [] };
  }
  return (node.standing ??= {
    source: 'initial',
    base: deepCopy(initialValueOf(own)),
    // An earlier in-place edit changed the initial value too, and so left nothing to compare with.
    written: lastEditOf(node) ? [[]] : [],
  });
}

/** The paths that this page has written, as far as they can be told. */
export function writtenPaths<T>(store: Writable<T>): Path[] {
  const own: ShapedNode = findNode(store)!;
  const { base, written } = standingOf(own);
  const before = toKeyed(base, own.keyOf);
  const now = toKeyed(untrack(store.get), own.keyOf);
  // A value without parts that was changed and changed back is still the user's choice.
  if (wasWritten(resolve(own)) && !areKeyed(before, now)) return [[]];
  return [...written, ...diff(before, now).map(({ path }) => path)];
}

/**
 * Offers a store the value that a source has for it. It is taken, with this page's writes laid over
 * it, unless a better source has spoken. Returns whether it was; throws what an interceptor throws.
 */
export function offer<T>(
  store: Writable<T>,
  source: Exclude<Source, 'initial'>,
  value: T,
): boolean {
  const own: ShapedNode = findNode(store)!;
  if (RANKS[source] < RANKS[standingOf(own).source]) return false;
  const written = writtenPaths(store);
  const { keyOf } = own;
  const current = toKeyed(untrack(store.get), keyOf);
  const merged = overlay(keyedOrRefused(own, value), current, written);
  arrive(store, source, fromKeyed(merged, keyOf) as T, written);
  return true;
}

/** Writes a source's value as it is, keeping the identity of the branches that it leaves alone. */
export function arrive<T>(
  store: Writable<T>,
  source: Exclude<Source, 'initial'>,
  value: T,
  written: Path[] = [],
): void {
  const own: ShapedNode = findNode(store)!;
  const node: StandingNode = resolve(own);
  const earlier = standingOf(own);
  const { keyOf } = own;
  const current = untrack(store.get);
  const keyed = toKeyed(current, keyOf);
  const reconciled = reconcile(keyed, keyedOrRefused(own, value));

  withCause({ origin: source }, () => {
    if (!same(reconciled, keyed)) store.set(fromKeyed(reconciled, keyOf) as T);
    onRollback(() => (node.standing = earlier));
    node.standing = {
      source: RANKS[source] > RANKS[earlier.source] ? source : earlier.source,
      base: deepCopy(untrack(store.get)),
      written,
    };
    forgetWrites(node);
  });
}

/** Keying would drop the first of two items with one key in silence. */
function keyedOrRefused(own: ShapedNode, value: unknown): unknown {
  if (!own.keyOf) return value;
  const keyed = toKeyed(value, own.keyOf);
  if (Array.isArray(value) && (keyed as Map<unknown, unknown>).size === value.length) return keyed;
  throw storeError(own, 'is a collection. Give it an array of items, each with a key of its own.');
}

/** `theirs`, with what `ours` has at each path. Where `theirs` lacks the parent, all of ours goes. */
function overlay(theirs: unknown, ours: unknown, paths: Path[]): unknown {
  const editor = new Editor(theirs, () => ({}));
  for (const path of paths) {
    let depth = 0;
    while (depth < path.length) {
      const parent = path.slice(0, depth);
      const kind = commonKind(getIn(editor.root, parent), getIn(ours, parent));
      if (kind !== 'object' && kind !== 'map') break;
      depth++;
    }
    const reachable = path.slice(0, depth);
    editor.set(reachable, findIn(ours, reachable));
  }
  return editor.root;
}
