// An edit in place has changed the store before any guard sees it. So a guarded store remembers what
// each of its objects holds, and the edit is taken back until the guard has passed it on.

import { childOf } from '../../data/containers';
import { contentsOf, refill, sameContents, type Contents } from '../../data/contents';
import { deepCopy } from '../../data/deep-copy';
import { kindOf } from '../../data/kind';
import { isObject } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { afterBatch } from '../../runtime/graph/after-batch';
import { announceEdit } from '../../runtime/graph/edits-in-place';
import { peek } from '../../runtime/graph/read';
import { resolve } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/protocol';
import { slot } from '../../runtime/slots';
import { keepInitial } from '../../runtime/store/initial-copy';
import { rootsOf } from '../../runtime/store/views';
import { addStage } from '../pipeline';
import { itemAccess, type Stage, type Write } from '../slots';

const accepted: WeakMap<object, Contents> = /* @__PURE__ */ slot('accepted@1', () => new WeakMap());

/** As `addStage`, for a stage that may refuse or delay a write. */
export function addGuard<T>(definition: GraphNode<T>, guard: Stage<T>): () => void;
export function addGuard(definition: GraphNode, { run, checkItem }: Stage<unknown>): () => void {
  if (!definition.parents) remember(peek(resolve(definition)));

  const stage: Stage<unknown> = {
    run(write, next) {
      const { value, previous, inPlace } = write;
      const isEdit = inPlace || (isObject(value) && value === previous);
      const pass = (passed: unknown): void => {
        next(passed);
        if (!definition.parents) remember(peek(resolve(definition)), isEdit ? undefined : previous);
      };
      if (isEdit) guardEdit(definition, run, write, pass);
      else run(write, pass);
    },
  };
  if (checkItem) {
    stage.checkItem = (item, isEdit) => {
      const held = (): unknown => itemAccess.get(definition)!.get(definition.keyOf!(item));
      try {
        checkItem(item, isEdit);
      } catch (error) {
        if (isEdit) {
          takeBack(held());
          announceRefusal(definition);
        }
        throw error;
      }
      remember(item, isEdit ? undefined : held());
      // The collection goes on to hold a copy of an edited item.
      if (isEdit) afterBatch(() => remember(held()));
    };
  }
  return addStage(definition, stage);
}

/** Shows the guard an edit as a new value. If that comes back at once, the edit is made again. */
function guardEdit(
  definition: GraphNode,
  run: Stage<unknown>['run'],
  write: Write<unknown>,
  next: (value: unknown) => void,
): void {
  const copy = deepCopy(write.value, { instances: true });
  const edits = takeBack(write.previous);
  const value = reconcile(write.previous, copy);
  const path = write.path?.to === write.value ? { ...write.path!, to: value } : write.path;
  let isWaiting = true;
  try {
    run({ ...write, value, path }, (passed) => {
      if (!isWaiting || passed !== value) return next(passed);
      isWaiting = false;
      edits.forEach((contents, object) => refill(object, contents));
      next(write.value);
    });
  } finally {
    if (isWaiting) announceRefusal(definition);
    isWaiting = false;
  }
}

/** Notes what each object in `root` holds, except in the branches that it shares with `rootBefore`. */
function remember(root: unknown, rootBefore?: unknown): void {
  if (!isObject(root)) return;
  const found = new Map<unknown, unknown>([[root, rootBefore]]);
  for (const [value, before] of found) {
    if (kindOf(value) === 'leaf') continue;
    const contents = contentsOf(value as object);
    accepted.set(value as object, contents);
    contents.values.forEach((child, index) => {
      const earlier = childOf(before, contents.keys ? contents.keys[index] : index);
      if (isObject(child) && (child !== earlier || !accepted.has(child))) found.set(child, earlier);
    });
  }
}

/** Gives each object in `root` its accepted contents again. Returns what the edited ones held. */
function takeBack(root: unknown): Map<object, Contents> {
  const edits = new Map<object, Contents>();
  const found = new Set([root]);
  for (const value of found as Set<object>) {
    if (kindOf(value) === 'leaf') continue;
    const edited = contentsOf(value);
    const contents = accepted.get(value) ?? edited;
    if (!sameContents(contents, edited)) edits.set(refill(value, contents), edited);
    for (const child of contents.values) found.add(child);
  }
  return edits;
}

/** The editor still shows its edit, and a view may have handed out a copy that holds it. */
function announceRefusal(definition: GraphNode): void {
  keepInitial(definition);
  afterBatch(() => {
    for (const root of rootsOf(definition)) {
      if (root.keyOf) itemAccess.get(root)!.announceEdit();
      else announceEdit(resolve(root));
    }
  });
}
