// Who wins at start-up, in any order of arrival: initial < server < storage < peer < this page.

import { fromKeyed, toKeyed } from '../data/keyed';
import { overlay } from '../data/overlay';
import { Editor, findIn, type Path } from '../data/path';
import { untrack } from '../runtime/graph/runtime';
import type { PathMapping, Source } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { withCause } from '../writes/cause';
import { mappingsOf } from '../writes/path-mappings';
import { outrankedAt, pathInView, prepareRecord, writtenAt } from './provenance';
import { keyedOrRefused, reconciledWrite } from '../writes/reconciled';

type Sender = Exclude<Source, 'initial'>;

/** The paths that this page has written, as far as they can be told. */
export function writtenPaths<T>(store: Writable<T>): Path[] {
  return mappingsOf(findNode(store)!).flatMap((mapping) =>
    writtenAt(mapping).map((rest) => pathInView(mapping, rest)),
  );
}

/**
 * Writes a source's value, except at the paths that this page wrote or a higher-ranking source
 * supplied. Throws what an interceptor throws. A source that supplies only some `paths` must pass
 * the current value elsewhere.
 */
export function mergeExternal<T>(
  store: Writable<T>,
  source: Sender,
  value: T,
  paths?: Path[],
): void {
  const mappings = mappingsOf(findNode(store)!, paths);
  const outranked = mappings.map((mapping) => outrankedAt(mapping, source));
  const isWhollyOutranked = outranked.every((lost) => lost.some((path) => !path.length));
  if (mappings.length && isWhollyOutranked) return;

  const current = untrack(store.get);
  const merged = new Editor(value);
  const written = mappings.map(writtenAt);
  mappings.forEach((mapping, index) => {
    const kept = [...written[index]!, ...outranked[index]!];
    if (!kept.length) return;
    const keyOf = mapping.path.length ? undefined : mapping.holder.keyOf;
    const theirs = findIn(value, mapping.at);
    const ours = toKeyed(findIn(current, mapping.at), keyOf);
    const part = overlay(keyOf ? keyedOrRefused(mapping.holder, theirs) : theirs, ours, kept);
    merged.set(mapping.at, fromKeyed(part, keyOf));
  });
  writeAndRecord(store, source, merged.root, mappings, written);
}

/** Writes a source's value as it is, keeping the identity of the branches that it leaves alone. */
export function applyExternal<T>(
  store: Writable<T>,
  source: Sender,
  value: T,
  paths?: Path[],
): void {
  const mappings = mappingsOf(findNode(store)!, paths);
  writeAndRecord(store, source, value, mappings, []);
}

function writeAndRecord<T>(
  store: Writable<T>,
  source: Sender,
  value: T,
  mappings: PathMapping[],
  written: Path[][],
): void {
  const write = reconciledWrite(store, value);
  const records = mappings.map((mapping, index) =>
    prepareRecord(mapping, source, written[index] ?? []),
  );
  withCause({ origin: source }, () => {
    write();
    for (const record of records) record();
  });
}
