// An `update` that is made while loading has seen the wrong value. From then on the store only shows
// its writes, and they are made for good once the right value is there.

import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { ABSENT, Editor, findIn, startsWith, type Path } from '../data/path';
import type { Carrier } from '../replica/carrier';
import { batch } from '../runtime/graph/flush';
import { onRollback, transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { report, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { slot } from '../runtime/slots';
import { findNode, runUpdate } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { differencesOf, type Change } from '../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';

/** Takes the function that makes an update, and returns what to call in its place, if it holds that store. */
type Wrapper = (target: GraphNode, update: () => void) => (() => void) | undefined;

/** A write, as the function that makes it again. */
interface Step {
  target: GraphNode;
  write: () => void;
}

export class EarlyUpdates {
  readonly #scope = currentScope();
  readonly #wrappers = slot('early-updates@1', () => new Set<Wrapper>());
  readonly #steps: Step[] = [];
  readonly #paths: Path[] = [];
  #isHolding = false;
  #isUpdating = false;
  #hasOverwritten = false;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly carrier: Carrier,
  ) {
    const wrappers = this.#wrappers.add(this.#wrap);
    // Where several `persist` calls load one store, the first holds an update, and then hands it on.
    runtime.wrapUpdate = (target, update) =>
      [...wrappers].map((wrap) => wrap(target, update)).find(Boolean) ?? update;
  }

  /**
   * Takes the writes back, runs `load`, and makes them again. Returns whether one that was no update
   * replaced something that it had not seen. Call in a batch.
   */
  finish(load?: () => void): boolean {
    const { carrier } = this;
    carrier.binding.drain();
    this.#wrappers.delete(this.#wrap);
    if (!this.#wrappers.size) runtime.wrapUpdate = undefined;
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
    this.#add(findNode(this.store)!, () => {
      const { parts } = this.carrier;
      const editor = new Editor(toKeyedForm(this.store.get(), parts));
      for (const { path, before, after } of differences) {
        const found = findIn(editor.root, path);
        this.#hasOverwritten ||=
          found !== ABSENT && ![before, after].some((known) => deepEqual(found, known));
        editor.set(path, deepCopy(after, { instances: true }));
      }
      this.store.set(fromKeyedForm(editor.root, parts));
    });
  }

  readonly #holds = ({ origin }: Change): boolean => this.#isUpdating || origin !== 'peer';

  readonly #wrap: Wrapper = (target, update) => {
    if (currentScope() !== this.#scope || !this.#contains(target)) return undefined;
    if (this.#isUpdating) return update;
    const drain = (): void => untrack(() => this.carrier.binding.drain());
    return () =>
      batch(() => {
        drain();
        this.carrier.hold(this.#holds);
        this.#isHolding = this.#isUpdating = true;
        try {
          update();
          this.#add(target, update);
        } finally {
          drain();
          this.#isUpdating = false;
        }
      });
  };

  #add(target: GraphNode, write: () => void): void {
    onRollback(() => this.#steps.pop());
    this.#steps.push({ target, write });
  }

  #redo({ target, write }: Step): void {
    try {
      transaction(() => runUpdate(target, write));
    } catch (error) {
      report(error, findNode(this.store));
    }
  }

  #contains(target: GraphNode): boolean {
    const own = mappingsOf(findNode(this.store)!);
    const isInside = mappingsOf(target).every(({ holder, path }) =>
      own.some((mapping) => mapping.holder === holder && startsWith(path, mapping.path)),
    );
    return isInside || !!target.parents?.every((parent) => this.#contains(parent));
  }
}
