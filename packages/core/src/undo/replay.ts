import { kindOf } from '../data/containers';
import { deepEqual } from '../data/deep-equal';
import { fromKeyed, toKeyed } from '../data/keyed';
import { ABSENT, Editor, getIn } from '../data/path';
import { startsWith } from '../writes/sites';
import type { Edit, Placement } from './edits';
import type { List } from './lists';
import type { Snapshots } from './snapshots';

/** `value` with the edits made, immutably. An edit whose parent is gone is skipped. */
export function replay<T>(
  value: T,
  edits: readonly Edit[],
  lists: readonly List[],
  snapshots: Snapshots,
): T {
  const keyed = new Editor(value, () => ({}));
  for (const { at, keyOf } of lists) keyed.set(at, toKeyed(getIn(value, at), keyOf));
  const start = keyed.root;
  const editor = new Editor(start, () => ({}));
  const placements: Placement[] = [];

  for (const edit of edits) {
    const { path } = edit;
    if (edit.kind === 'place') {
      placements.push(edit);
    } else if (edit.kind === 'identity') {
      if (edit.after && deepEqual(getIn(editor.root, path), edit.after))
        editor.set(path, edit.after);
    } else if (edit.kind === 'splice') {
      if (!Array.isArray(getIn(editor.root, path))) continue;
      const items = editor.open(path) as unknown[];
      // Pushed one by one: spreading a long list into a call overflows the stack.
      const tail = items.splice(edit.index).slice(edit.before.length);
      for (const item of edit.after) items.push(snapshots.restore(item));
      for (const item of tail) items.push(item);
    } else if (!path.length || takesKeys(getIn(editor.root, path.slice(0, -1)))) {
      editor.set(path, edit.after === ABSENT ? ABSENT : snapshots.restore(edit.after));
    }
  }

  if (editor.root === start && !placements.length) return value;
  for (const { at, keyOf } of lists) {
    const items = getIn(editor.root, at) as Map<unknown, unknown>;
    const moves = placements.filter(({ path }) => startsWith(path, at));
    if (moves.length) editor.set(at, placed(items, moves));
    else editor.set(at, items === getIn(start, at) ? getIn(value, at) : fromKeyed(items, keyOf));
  }
  return editor.root as T;
}

function takesKeys(parent: unknown): boolean {
  const kind = kindOf(parent);
  return kind === 'object' || kind === 'array' || kind === 'map';
}

/** The items, with each placed one at its index, or as near to it as the others allow. */
function placed(items: Map<unknown, unknown>, placements: Placement[]): unknown[] {
  const moving = placements
    .filter(({ path, after }) => after !== undefined && items.has(path.at(-1)))
    .sort((a, b) => a.after! - b.after!);
  const movingKeys = new Set(moving.map(({ path }) => path.at(-1)));
  const staying = [...items.keys()].filter((key) => !movingKeys.has(key));

  const keys: unknown[] = [];
  let taken = 0;
  for (const { path, after } of moving) {
    while (keys.length < after! && taken < staying.length) keys.push(staying[taken++]);
    keys.push(path.at(-1));
  }
  return keys.concat(staying.slice(taken)).map((key) => items.get(key));
}
