import { deepCopy } from '../data/deep-copy';
import { deepEqual } from '../data/deep-equal';
import { diff } from '../data/diff';
import { fromKeyed, toKeyed } from '../data/keyed';
import { ABSENT, findIn, type Path } from '../data/path';
import { batch } from '../graph/flush';
import { currentScope } from '../graph/per-scope';
import { inScope, resolve, untrack } from '../graph/runtime';
import type { Writable } from '../store/types';
import { rootsOf, type ShapedNode } from '../store/views';
import { arrive, offer, overlay, standingOf, writtenPaths } from '../writes/arrivals';
import { replacePart, savedPaths } from './pick';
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
    private readonly own: ShapedNode,
    private readonly shape: Shape,
  ) {
    this.dirty = this.hasHadPeer || writtenPaths(store).length > 0;
    this.agreed = { value: shape.defaults };
  }

  /** Timers and storages call back from anywhere, and persistence stays in the scope that made it. */
  atHome<T>(job: () => T): T {
    return inScope(this.scope, untrack<T>, job);
  }

  get value(): unknown {
    return this.final ? this.final.value : this.atHome(this.store.get);
  }

  get isSynced(): boolean {
    return this.atHome(() =>
      // A synced parent or part keeps this store in step as well.
      [this.own, ...rootsOf(this.own)].some((own) => (resolve(own) as { syncs?: number }).syncs),
    );
  }

  get isDetached(): boolean {
    return !!this.final;
  }

  /** From now on a save writes the value as it is now, and nothing enters the store. */
  detach(): void {
    this.final = { value: deepCopy(this.value) };
  }

  /** The first stored value, by the start-up rule. Returns whether some of it is not in the store. */
  takeFirst({ data, part }: Loaded): boolean {
    return this.enter(() => {
      const value = this.withPart(part);
      offer(this.store, 'storage', value, this.savedPaths(value));
      this.dirty ||= this.hasHadPeer;
      this.agreed = { value };
      return this.lacks(data, this.value);
    });
  }

  /** A value that somebody else saved since, with unsaved edits laid over it. Returns as above. */
  takeLater({ data, part }: Pick<Loaded, 'data' | 'part'>): boolean {
    return this.enter(() => {
      const theirs = this.withPart(part);
      const merged = this.dirty ? this.withUnsavedEdits(theirs) : theirs;
      arrive(this.store, 'storage', merged, [], this.savedPaths(merged));
      this.agreed = { value: this.dirty ? theirs : this.value };
      return this.lacks(data, theirs) || this.lacks(this.shape.pick(merged), this.value);
    });
  }

  /** A batch, so that what subscribers write in answer is not taken for part of the arrival. */
  private enter<T>(job: () => T): T {
    return this.atHome(() => batch(job));
  }

  private get hasHadPeer(): boolean {
    return standingOf(this.own).source === 'peer';
  }

  private savedPaths(value: unknown): Path[] {
    return savedPaths(this.shape, this.value, value);
  }

  private withPart(part: unknown): unknown {
    const { value } = this;
    return replacePart(value, this.shape.pick(value), part);
  }

  private withUnsavedEdits(theirs: unknown): unknown {
    if (!this.agreed) return this.value;
    const ours = this.keyed(this.value);
    const paths = diff(this.keyed(this.agreed.value), ours).map(({ path }) => path);
    return fromKeyed(overlay(this.keyed(theirs), ours, paths), this.own.keyOf);
  }

  /** Whether `data` has something, other than a default, that saving `value` would lose. */
  private lacks(data: unknown, value: unknown): boolean {
    const defaults = this.keyed(this.shape.defaults);
    return diff(this.keyed(data), this.keyed(this.shape.pick(value))).some(
      ({ path, before }) => before !== ABSENT && !deepEqual(before, findIn(defaults, path)),
    );
  }

  private keyed(value: unknown): unknown {
    return toKeyed(value, this.own.keyOf);
  }
}
