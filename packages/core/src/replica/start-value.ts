// Splits a store's value into what it started from and what the page has written since.

import { areKeyed, diff } from '../data/diff';
import { fromKeyed, toKeyed } from '../data/keyed';
import { Editor, type Path } from '../data/path';
import { wasWritten } from '../runtime/graph/commit';
import { peek } from '../runtime/graph/read';
import { resolve } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { initialValueOf } from '../runtime/store/views';
import { sourcesOf } from './sources';

/** The initial value, with each load laid over it in order of rank. */
export function startValueOf(definition: GraphNode): unknown {
  if (definition.project) return definition.project(startValueOf);
  const { keyOf } = definition;
  const start = new Editor(toKeyed(initialValueOf(definition), keyOf));
  const loads = [...sourcesOf(definition).loads].sort((a, b) => +a.rank - +b.rank);
  for (const { path, value } of loads) start.set(path, path.length ? value : toKeyed(value, keyOf));
  return fromKeyed(start.root, keyOf);
}

/** The paths that the page has written, as far as they can be told without having watched. */
export function writtenPathsOf(definition: GraphNode): Path[] {
  const node = resolve(definition);
  const { loads, written } = sourcesOf(definition);
  const [start, current] = [startValueOf(definition), peek(node)].map((value) =>
    toKeyed(value, definition.keyOf),
  );
  // An edit in place changed the initial value too, and so left nothing to compare with.
  if (node.editedAt && loads.every(({ path }) => path.length)) return [[]];
  // A value that has no keys counts as written even if it was set back again.
  if (wasWritten(node) && !areKeyed(start, current)) return [[]];
  return [...written, ...diff(start, current).map(({ path }) => path)];
}
