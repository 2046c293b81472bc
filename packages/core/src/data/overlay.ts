import { childOf } from './containers';
import { commonKind } from './deep-equal';
import { kindOf } from './kind';
import { Editor, findIn, type Path } from './path';
import { outermost } from './path-trie';
import { same } from './plain';

/** A plain object or a Map: what a path can lead into when values are merged. */
export function isKeyed(value: unknown): value is object {
  const kind = kindOf(value);
  return kind === 'object' || kind === 'map';
}

/**
 * `paths`, each cut short where `target` and `source` stop having the same kind of container. None
 * of the results lies within another.
 */
function commonPaths(target: unknown, source: unknown, paths: readonly Path[]): Path[] {
  const shortened = paths.map((path) => {
    let depth = 0;
    for (let a = target, b = source; depth < path.length; depth++) {
      if (!isKeyed(a) || commonKind(a, b) === 'leaf') break;
      a = childOf(a, path[depth]);
      b = childOf(b, path[depth]);
    }
    return path.slice(0, depth);
  });
  return outermost(shortened);
}

/** `target`, with what `source` has at each path, passed through `convert`. Neither is changed. */
export function overlay(
  target: unknown,
  source: unknown,
  paths: readonly Path[],
  convert: (value: unknown, path: Path) => unknown = (value) => value,
): unknown {
  const editor = new Editor(target);
  for (const path of commonPaths(target, source, paths)) {
    const value = convert(findIn(source, path), path);
    if (!same(value, findIn(target, path))) editor.set(path, value);
  }
  return editor.root;
}
