// An `update` that is made while loading has seen the wrong value. From then on the store only shows
// its writes, and they are made for good once the right value is there.

import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { ABSENT, Editor, findIn, startsWith, within, type Path } from '../data/path';
import type { Carrier } from '../replica/carrier';
import { batch } from '../runtime/graph/flush';
import { onRollback, transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { report, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode, PathMapping } from '../runtime/protocol';
import { slot } from '../runtime/slots';
import { findNode, runUpdate, writableHandle } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { differencesOf, type Change } from '../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';
import { writeReconciled } from '../writes/reconciled';

/** A write, as the function that makes it again. */
interface Step {
  target: GraphNode;
  write: () => void;
}

export class EarlyUpdates {
  readonly #scope = currentScope();
  readonly #loading = slot('early-updates@1', () => new Set<EarlyUpdates>());
  readonly #steps: Step[] = [];
  readonly #paths: Path[] = [];
  #isHolding = false;
  #isUpdating = false;
  #hasOverwritten = false;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly carrier: Carrier,
  ) {
    const loading = this.#loading.add(this);
    runtime.wrapUpdate = (target, update) => {
      const touched = [...loading].filter((each) => each.isTouchedBy(target));
      // Where several `persist` calls load one store, the first holds an update, and then hands it on.
      const owner = touched.find((each) => each.contains(target));
      if (owner) return owner.hold(update, { target, write: update });
      return touched.reduce(
        (inner, each) => each.hold(inner, each.ownPartOf(target, update)),
        update,
      );
    };
  }

  /**
   * Takes the writes back, runs `load`, and makes them again. Returns whether one that was no update
   * replaced something that it had not seen. Call in a batch.
   */
  finish(load?: () => void): boolean {
    const { carrier } = this;
    carrier.binding.drain();
    this.#loading.delete(this);
    if (!this.#loading.size) runtime.wrapUpdate = undefined;
    if (this.#isHolding) carrier.release(this.#paths);
    try {
      load?.();
    } finally {
      // As a peer's, they are saved and sent, and are no second undo step.
      withExactCause({ origin: 'peer' }, () => this.#steps.forEach((step) => this.#redo(step)));
      carrier.binding.drain();
    }
    return this.#hasOverwritten;
  }

  onChanges(changes: Change[]): void {
    if (!this.#isHolding) return;
    const differences = changes.filter(this.#holds).flatMap(differencesOf);
    for (const { path } of differences) this.#paths.push(path);
    if (this.#isUpdating || !differences.length) return;
    const write = (): void => {
      const { parts } = this.carrier;
      const editor = new Editor(toKeyedForm(this.store.get(), parts));
      for (const { path, before, after } of differences) {
        const found = findIn(editor.root, path);
        this.#hasOverwritten ||=
          found !== ABSENT && ![before, after].some((known) => deepEqual(found, known));
        editor.set(path, deepCopy(after, { instances: true }));
      }
      this.store.set(fromKeyedForm(editor.root, parts));
    };
    this.#add({ target: findNode(this.store)!, write });
  }

  isTouchedBy(target: GraphNode): boolean {
    if (currentScope() !== this.#scope) return false;
    const own = mappingsOf(findNode(this.store)!);
    const overlaps = ({ holder, path }: PathMapping): boolean =>
      own.some((mapping) => mapping.holder === holder && within(path, mapping.path).length);
    return mappingsOf(target).some(overlaps) || this.contains(target);
  }

  contains(target: GraphNode): boolean {
    const own = mappingsOf(findNode(this.store)!);
    const isInside = mappingsOf(target).every(({ holder, path }) =>
      own.some((mapping) => mapping.holder === holder && startsWith(path, mapping.path)),
    );
    return isInside || !!target.parents?.every((parent) => this.contains(parent));
  }

  /** What to call in place of `update`, so that the store only shows it, and `step` follows the load. */
  hold(update: () => void, step: Step): () => void {
    if (this.#isUpdating) return update;
    const drain = (): void => untrack(() => this.carrier.binding.drain());
    return () =>
      batch(() => {
        drain();
        this.carrier.hold(this.#holds);
        this.#isHolding = this.#isUpdating = true;
        try {
          update();
          this.#add(step);
        } finally {
          drain();
          this.#isUpdating = false;
        }
      });
  }

  /**
   * The step for an update of a larger store, whose other parts must change only once. It is tried out
   * on those parts as they were, with the loaded value, and only this store's share of the result is kept.
   */
  ownPartOf(target: GraphNode, update: () => void): Step {
    const [{ store }, whole] = [this, writableHandle(target)];
    const before = copyOf(whole);
    const rerun = (): unknown => {
      const loaded = copyOf(store);
      whole.set(before);
      store.set(loaded);
      update();
      return store.get();
    };
    return { target: findNode(store)!, write: () => writeReconciled(store, tryOut(rerun)) };
  }

  readonly #holds = ({ origin }: Change): boolean => this.#isUpdating || origin !== 'peer';

  #add(step: Step): void {
    onRollback(() => this.#steps.pop());
    this.#steps.push(step);
  }

  #redo({ target, write }: Step): void {
    try {
      transaction(() => runUpdate(target, write));
    } catch (error) {
      report(error, findNode(this.store));
    }
  }
}

function copyOf(store: Writable<unknown>): unknown {
  return deepCopy(untrack(store.get), { instances: true });
}

/** The result of `job`, with its writes taken back. No interceptor sees them. */
function tryOut(job: () => unknown): unknown {
  const outcome: unknown[] = [];
  try {
    transaction(() => {
      outcome.push(withExactCause({ silent: true }, job));
      throw outcome;
    });
  } catch (error) {
    if (error !== outcome) throw error;
  }
  return outcome[0];
}
