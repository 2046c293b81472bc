import { childOf, kindOf } from '../../data/containers';
import { commonKind } from '../../data/deep-equal';
import { diff } from '../../data/diff';
import { Editor, findIn, type Path } from '../../data/path';

/** A plain object or a Map: what a path can lead into. */
export function isKeyed(value: unknown): value is object {
  const kind = kindOf(value);
  return kind === 'object' || kind === 'map';
}

export function changedPaths(before: unknown, after: unknown): Path[] {
  return diff(before, after).map(({ path }) => path);
}

/**
 * The paths by which `target` can take what `source` has at `paths`. Each is cut short where the
 * two stop having the same kind of container, and none lies within another.
 */
export function commonPaths(target: unknown, source: unknown, paths: Path[]): Path[] {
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

interface Branch {
  isTaken?: boolean;
  children?: Map<unknown, Branch>;
}

function outermost(paths: Path[]): Path[] {
  const root: Branch = {};
  return paths
    .sort((a, b) => a.length - b.length)
    .filter((path) => {
      let branch = root;
      for (const key of path) {
        if (branch.isTaken) break;
        const children = (branch.children ??= new Map());
        if (!children.has(key)) children.set(key, {});
        branch = children.get(key);
      }
      return !branch.isTaken && (branch.isTaken = true);
    });
}

/** `target`, with what `source` has at each path, passed through `convert`. Neither is changed. */
export function copyPaths(
  target: unknown,
  source: unknown,
  paths: Path[],
  convert: (value: unknown, path: Path) => unknown = (value) => value,
): unknown {
  const editor = new Editor(target);
  for (const path of commonPaths(target, source, paths)) {
    editor.set(path, convert(findIn(source, path), path));
  }
  return editor.root;
}
