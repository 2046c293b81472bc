import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { isArray } from '../../data/kind';
import { isKeyed } from '../../data/overlay';
import { ABSENT, Editor, getIn, startsWith } from '../../data/path';
import { reconcile } from '../../data/reconcile';
import { originalOf } from '../../data/original';
import { splice } from '../../data/splices';
import { collectionsAt, toKeyedForm, type Part } from '../../writes/parts';
import type { Edit, Placement } from './edits';
import { inOrder, reorder, type Positions } from './order';

/** `value` with the edits made, immutably. An edit whose parent is gone is skipped. */
export function replay<T>(value: T, edits: readonly Edit[], parts: readonly Part[]): T {
  const lists = collectionsAt(
    parts,
    edits.map(({ path }) => path),
  );
  const start = toKeyedForm(value, lists);
  const editor = new Editor(start);
  const placements: Placement[] = [];
  const addedKeys = new Map<object, Positions>();

  for (const edit of edits) {
    const { path } = edit;
    if (edit.kind === 'place') {
      placements.push(edit);
    } else if (edit.kind === 'identity') {
      if (edit.after && deepEqual(getIn(editor.root, path), edit.after))
        editor.set(path, edit.after);
    } else if (edit.kind === 'splice') {
      if (!Array.isArray(getIn(editor.root, path))) continue;
      const inserted = Array.from(edit.after, restore);
      splice(editor.open(path) as unknown[], edit.index, edit.before.length, inserted);
    } else if (!path.length || takesKeys(getIn(editor.root, path.slice(0, -1)))) {
      editor.set(path, edit.after === ABSENT ? ABSENT : restore(edit.after));
      if (edit.position === undefined || edit.after === ABSENT) continue;
      const parent = editor.open(path, path.length - 1);
      addedKeys.set(parent, (addedKeys.get(parent) ?? new Map()).set(path.at(-1), edit.position));
    }
  }
  for (const [parent, positions] of addedKeys) reorder(parent, positions);

  if (editor.root === start && !placements.length) return value;
  for (const { at } of lists) {
    const moves = placements.filter(({ path }) => startsWith(path, at));
    editor.set(at, orderedItems(getIn(editor.root, at) as Map<unknown, unknown>, moves));
  }
  return editor.root as T;
}

/** A value for the store: the original objects, as far as they have not been edited since. */
function restore(snapshot: unknown): unknown {
  return reconcile(originalOf(snapshot), deepCopy(snapshot, { instances: true }));
}

function takesKeys(parent: unknown): boolean {
  return isKeyed(parent) || isArray(parent);
}

/** The items, with each placed one at its index. */
function orderedItems(items: Map<unknown, unknown>, placements: Placement[]): unknown[] {
  const positions: Positions = new Map();
  for (const { path, after } of placements) {
    if (after !== undefined && items.has(path.at(-1))) positions.set(path.at(-1), after);
  }
  return inOrder([...items.keys()], positions).map((key) => items.get(key));
}
