import { deepCopy } from '../../data/deep-copy';
import { deepEqual } from '../../data/deep-equal';
import { diff } from '../../data/diff';
import { fromKeyed, toKeyed, type KeyOf } from '../../data/keyed';
import { overlay } from '../../data/overlay';
import { ABSENT, Editor, findIn, type Path } from '../../data/path';
import { applyExternal, mergeExternal, provenanceOf, writtenPaths } from '../../external/apply';
import { forgetProvenance, outrankedAt } from '../../external/provenance';
import { batch } from '../../runtime/graph/flush';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope, resolve, untrack } from '../../runtime/graph/runtime';
import type { GraphNode } from '../../runtime/shared-format';
import type { Writable } from '../../runtime/store/types';
import { rootsOf } from '../../runtime/store/views';
import { listsOf } from '../../writes/lists';
import { mappingsOf } from '../../writes/path-mappings';
import { replacePart, savedPaths } from './pick';
import { markHandedOver, markReleased, takeHandedOver, takeReleased } from './released';
import type { Loaded, Shape } from './translate';

/** The store's half of persistence: what it has that storage lacks, and how stored data enters it. */
export class StoreSide {
  /** Something was written that is yet to be saved. */
  dirty: boolean;
  /** The value when store and storage last agreed. Unknown once an in-place edit has reached it. */
  agreed: { value: unknown } | undefined;
  private final: { value: unknown } | undefined;
  private readonly scope = currentScope();

  constructor(
    private readonly store: Writable<unknown>,
    private readonly own: GraphNode,
    private readonly shape: Shape,
  ) {
    const mappings = mappingsOf(own);
    takeHandedOver(mappings);
    // A stop and a reset, as at a change of account: the defaults are no edit to lay over this key.
    if (takeReleased(mappings) && !this.isSynced && deepEqual(this.value, shape.defaults)) {
      mappings.forEach(forgetProvenance);
    }
    this.dirty = this.hasHadPeer || writtenPaths(store).length > 0;
    this.agreed = { value: shape.defaults };
  }

  /** Timers and storages call back from anywhere, and persistence stays in the scope that made it. */
  runInOwnerScope<T>(job: () => T): T {
    return inScope(this.scope, untrack<T>, job);
  }

  get value(): unknown {
    return this.final ? this.final.value : this.runInOwnerScope(this.store.get);
  }

  get isSynced(): boolean {
    return this.runInOwnerScope(() =>
      // A synced parent or part keeps this store in step as well.
      [this.own, ...rootsOf(this.own)].some((own) => resolve(own).syncs),
    );
  }

  /** Some of what is picked was loaded, if only from another key. */
  get isFromStorage(): boolean {
    return this.runInOwnerScope(() =>
      mappingsOf(this.own, this.savedPaths(this.value)).some(
        (mapping) => outrankedAt(mapping, 'server').length,
      ),
    );
  }

  get isDetached(): boolean {
    return !!this.final;
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  detach(): void {
    this.final = { value: deepCopy(this.runInOwnerScope(this.store.get)) };
    this.runInOwnerScope(() => markReleased(mappingsOf(this.own)));
  }

  /** The page's writes are stored data from now on, so a later `persist` lays them over no other. */
  handOver(): void {
    this.enter(() => {
      if (this.isSynced || !writtenPaths(this.store).length) return;
      const value = this.store.get();
      let paths: Path[];
      try {
        paths = this.savedPaths(value);
      } catch {
        // `pick` threw. The last save meets the same error, and reports it.
        return;
      }
      markHandedOver(mappingsOf(this.own, paths));
    });
  }

  /** The first stored value, by the start-up rule. Returns whether some of it is not in the store. */
  takeFirst(loaded: Loaded): boolean {
    return this.enter(() => {
      const value = this.withPart(loaded);
      mergeExternal(this.store, 'storage', value, this.savedPaths(value));
      this.dirty ||= this.hasHadPeer;
      this.agreed = { value };
      return this.lacks(loaded.data, this.value);
    });
  }

  /**
   * A value that somebody else saved since, with unsaved edits laid over it. `earlier`, what was
   * stored before, stands in for `agreed`. Returns as above.
   */
  takeLater(loaded: Loaded, earlier: Loaded | undefined): boolean {
    return this.enter(() => {
      const theirs = this.withPart(loaded);
      const base = this.agreed ?? (earlier && { value: this.withPart(earlier) });
      const merged = !this.dirty
        ? theirs
        : base
          ? this.withEditsSince(base.value, theirs)
          : this.value;
      applyExternal(this.store, 'storage', merged, this.savedPaths(merged));
      this.agreed = { value: this.dirty ? theirs : this.value };
      const { pick, defaults } = this.shape;
      return (
        this.lacks(loaded.data, theirs) ||
        this.lacks(pick(merged), this.value) ||
        (merged !== theirs && this.displaces(base ? base.value : defaults, theirs, merged))
      );
    });
  }

  /** A batch, so that what subscribers write in answer is not taken for part of the arrival. */
  private enter<T>(job: () => T): T {
    return this.runInOwnerScope(() => batch(job));
  }

  private get hasHadPeer(): boolean {
    return provenanceOf(this.own).source === 'peer';
  }

  private savedPaths(value: unknown): Path[] {
    return savedPaths(this.shape, this.value, value);
  }

  private withPart({ part, whole }: Loaded): unknown {
    const { value } = this;
    return replacePart(value, this.shape.pick(value), part, whole);
  }

  private withEditsSince(base: unknown, theirs: unknown): unknown {
    const ours = this.keyed(this.value);
    const paths = diff(this.keyed(base), ours).map(({ path }) => path);
    return this.withLists(overlay(this.keyed(theirs), ours, paths), fromKeyed);
  }

  /** Whether `merged` lacks something that `theirs` has gained since `base`. */
  private displaces(base: unknown, theirs: unknown, merged: unknown): boolean {
    const [from, to, kept] = [base, theirs, merged].map((value) =>
      this.keyed(this.shape.pick(value)),
    );
    return diff(from, to).some(
      ({ path, after }) => after !== ABSENT && !deepEqual(after, findIn(kept, path)),
    );
  }

  /** Whether `data` has something, other than a default, that saving `value` would lose. */
  private lacks(data: unknown, value: unknown): boolean {
    const defaults = this.keyed(this.shape.defaults);
    return diff(this.keyed(data), this.keyed(this.shape.pick(value))).some(
      ({ path, before }) => before !== ABSENT && !deepEqual(before, findIn(defaults, path)),
    );
  }

  private keyed(value: unknown): unknown {
    return this.withLists(value, toKeyed);
  }

  /** `value` with each collection in it converted, be it the whole or a part of a combined store. */
  private withLists(value: unknown, convert: (items: unknown, keyOf: KeyOf) => unknown): unknown {
    const editor = new Editor(value);
    for (const { at, keyOf } of listsOf(this.own)) {
      const items = findIn(value, at);
      if (items !== ABSENT) editor.set(at, convert(items, keyOf));
    }
    return editor.root;
  }
}
