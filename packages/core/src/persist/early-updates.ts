// An `update` that is made while loading has seen the wrong value. From then on the store only shows
// its writes, and they are made for good once the right value is there.

import { deepCopy } from '../data/deep-copy';
import { Editor, startsWith, type Path } from '../data/path';
import type { Carrier } from '../replica/carrier';
import { batch } from '../runtime/graph/flush';
import { onRollback, transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { report, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { slot } from '../runtime/slots';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { differencesOf, type Change } from '../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';

/** Takes the function that makes an update, and returns what to call in its place. */
type Wrapper = (target: GraphNode, update: () => void) => () => void;

export class EarlyUpdates {
  readonly #scope = currentScope();
  readonly #wrappers = slot('early-updates@1', () => new Set<Wrapper>());
  /** Each write, as the function that makes it again. */
  readonly #steps: (() => void)[] = [];
  readonly #paths: Path[] = [];
  #isHolding = false;
  #isUpdating = false;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly carrier: Carrier,
  ) {
    const wrappers = this.#wrappers.add(this.#wrap);
    runtime.wrapUpdate = (target, update) =>
      [...wrappers].reduce((inner, wrap) => wrap(target, inner), update);
  }

  /** Takes the writes back, runs `load`, and makes them again. Call in a batch. */
  finish(load?: () => void): void {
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
  }

  onChanges(changes: Change[]): void {
    if (!this.#isHolding) return;
    const differences = changes.filter(this.#holds).flatMap(differencesOf);
    for (const { path } of differences) this.#paths.push(path);
    if (this.#isUpdating || !differences.length) return;
    this.#add(() => {
      const { parts } = this.carrier;
      const editor = new Editor(toKeyedForm(this.store.get(), parts));
      for (const { path, after } of differences)
        editor.set(path, deepCopy(after, { instances: true }));
      this.store.set(fromKeyedForm(editor.root, parts));
    });
  }

  readonly #holds = ({ origin }: Change): boolean => this.#isUpdating || origin !== 'peer';

  readonly #wrap: Wrapper = (target, update) => {
    const isOurs = currentScope() === this.#scope && this.#contains(target);
    if (!isOurs || this.#isUpdating) return update;
    const drain = (): void => untrack(() => this.carrier.binding.drain());
    return () =>
      batch(() => {
        drain();
        this.carrier.hold(this.#holds);
        this.#isHolding = this.#isUpdating = true;
        try {
          update();
          this.#add(update);
        } finally {
          drain();
          this.#isUpdating = false;
        }
      });
  };

  #add(step: () => void): void {
    onRollback(() => this.#steps.pop());
    this.#steps.push(step);
  }

  #redo(step: () => void): void {
    try {
      transaction(step);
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
