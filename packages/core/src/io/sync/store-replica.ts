import { deepEqual } from '../../data/deep-equal';
import { diff } from '../../data/diff';
import { isKeyed } from '../../data/overlay';
import { ABSENT, findIn, getIn, startsWith, type Path } from '../../data/path';
import { isPlainObject } from '../../data/plain';
import { originalOf, takeSnapshot } from '../../data/snapshot';
import { writtenPaths } from '../../external/apply';
import { Binding } from '../../external/binding';
import { provenanceOf, RANKS } from '../../external/provenance';
import { LOADED, ORDER, provideWriteTimes, writeTimeAt } from '../../external/write-times';
import { runtime } from '../../runtime/graph/runtime';
import type { Source } from '../../runtime/shared-format';
import { findNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { differencesOf, mergeChanges, type Change } from '../../writes/changes';
import { toKeyedForm, type Part } from '../../writes/parts';
import { NO_VALUE, type Base } from './bases';
import { TOMBSTONE, type PathEdit } from './marks';
import { decodeEdits, type ChangeBody } from './messages';
import { firstOrder, inOrder, reorder, type Order } from './order';
import { Replica } from './replica';
import { encodeSendable, sendableCopy, type OnUnsendable } from './sendable';
import { fromShared, itemsAt, keepsOrder, positionsAfter, positionsAt } from './shared-form';
import { sharedPartsOf, toKeyedPaths, toShared, toSharedPath, type Items } from './shared-form';
import { peerOf } from './stamps';

export interface ReplicaEvents {
  send(change: ChangeBody): void;
  /** This page has loaded a value that may become everybody's base. */
  rebased(): void;
  unsendable: OnUnsendable;
  refused(error: unknown): void;
}

/** Marks that a race left under a removed parent are cleared once in at least this many writes. */
const SWEEP_INTERVAL = 64;
/** A tombstone keeps a removed key from coming back with a peer that has yet to hear of it. */
const KEPT_TOMBSTONES = 64;

/** Keeps a store and its replica in step. Call it in the store's scope, within a batch. */
export class StoreReplica {
  readonly replica = new Replica();
  /** Start-up is long over, so storage can bring nothing but the writes of other pages. */
  hasReturned = false;
  private readonly binding: Binding;
  private readonly lists: Part[];
  /** Sorted collections that peers have changed so that positions may contradict the sort. */
  private readonly outOfOrder = new Set<Part>();
  /** While stopped: the store's last value, in the shared form. */
  private lastShared: unknown;
  /** The highest-ranking source of the store's value at the last look. */
  private source: Source | undefined;
  /** The peer's base that is on record as the store's source. */
  private recorded: Base | undefined;
  /** The value that this page began with or loaded, and the peer's base last compared with it. */
  private ownBase: { rank: number; value: unknown; comparedWith?: Base } | undefined;
  private removeTimes: (() => void) | undefined;
  private hasLoaded = false;
  private writesUntilSweep = SWEEP_INTERVAL;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly events: ReplicaEvents,
  ) {
    const { replica } = this;
    const parts = sharedPartsOf(findNode(store)!);
    const lists = (this.lists = parts.filter(({ node }) => node.keyOf));
    this.binding = new Binding(
      store,
      {
        onChanges: (changes) => this.takeChanges(changes),
        valueAt(path) {
          const list = lists.find(({ at }) => startsWith(path, at));
          if (!list) return findIn(replica.value, path);
          return findIn(itemsAt(replica.value, list.at), path.slice(list.at.length));
        },
        sortKeys: ({ at }, keys) => {
          const positions = positionsAt(replica.value, at);
          return positions ? inOrder(keys, positions) : keys;
        },
        // What nobody wrote or saved must not be saved, or it would outrank the next server value.
        origin: () =>
          replica.firstWrite || replica.base.rank === RANKS.storage ? 'peer' : 'server',
        onPulled: (changes) => {
          if (changes.some(({ orders }) => orders.length)) this.distrustOrder(lists);
          if (!this.binding.isBehind) this.recordSource();
        },
        onRefused: events.refused,
      },
      parts,
    );
  }

  start(): void {
    this.binding.start();
    this.catchUp();
    this.lastShared = undefined;
    this.removeTimes = provideWriteTimes(this.binding.own, 'peer', (path) => this.timeAt(path));
  }

  stop(): void {
    const { replica, binding } = this;
    // Nothing will put peers' writes back from now on, so a value that loads late must not come in.
    if (replica.summary().seen.some((stamp) => peerOf(stamp) !== replica.peer)) this.recordPeer();
    this.lastShared = takeSnapshot(this.sharedValue(replica.value));
    this.removeTimes!();
    binding.stop();
  }

  drain(): void {
    this.binding.drain();
  }

  /** Takes in the open batch's writes, and a value that arrived without changing the store. */
  refresh(): void {
    this.drain();
    if (this.hasNewSource()) this.catchUp();
  }

  /** Lets `learn` add to the replica, and shows the result in the store as one change. */
  receive(learn: () => void, isState: boolean): void {
    const { replica } = this;
    const before = replica.value;
    learn();
    if (isState) {
      // This page wrote into an object that the others lack, without having had a chance to know.
      const lost = replica
        .stranded()
        .filter((path) => isKeyed(findIn(before, path)) && replica.wroteLastBelow(path));
      const restored = replica.draft(before, lost);
      this.send(restored.map((edit) => (replica.timeAt(edit.path) ? edit : this.asLoaded(edit))));
    }
    this.completeBase();
    this.show(replica.takeChangedPaths());
  }

  /** Takes in all that happened to the store while no change was reported. */
  private catchUp(): void {
    const isFirst = !this.source;
    if (!this.hasNewSource()) {
      const shared = this.sharedValue(this.lastShared);
      this.publish(shared, this.withoutEchoes(shared, changedPaths(this.lastShared, shared)));
      return this.show([]);
    }
    const { source, base } = provenanceOf(this.binding.own);
    const start = toShared(toKeyedForm(base, this.lists), this.lists);
    const shared = this.sharedValue(start);
    // In a combined store, such a path takes a collection for one value. Comparing items does better.
    let written = writtenPaths(this.store)
      .filter((path) => !this.lists.some(({ at }) => at.length && startsWith(path, at)))
      .map((path) => toSharedPath(path, this.lists));
    // Told from echoes now, since the new base has them in it.
    if (!isFirst) written = this.withoutEchoes(shared, written);
    this.takeBase(source, start, (mayWin) => {
      const changed = changedPaths(start, shared);
      this.publish(shared, written.concat(isFirst ? changed : this.withoutEchoes(shared, changed)));
      // After the writes, or peers would show them as part of a base that may yet lose.
      if (mayWin && !isFirst) this.events.rebased();
    });
  }

  private takeChanges(changes: Change[]): void {
    const { own } = this.binding;
    const writes: Change[] = [];
    const merges: Change[] = [];
    let loadedFrom: Source | undefined;
    for (const change of changes) {
      const { origin } = change;
      // A store loads once. What storage brings it after that, somebody has just written.
      const isMerge =
        origin === 'storage' &&
        (this.hasReturned ||
          (this.hasLoaded && !own.parents) ||
          writeTimeAt(own, 'storage', []) !== undefined);
      if (isMerge) merges.push(change);
      else if (origin !== 'server' && origin !== 'storage') writes.push(change);
      else if (loadedFrom !== 'storage') loadedFrom = origin;
    }
    // Or the next look would take the store's record of it for a new base.
    if (merges.length) this.source = this.currentSource();
    // First, since a new base has these writes in it, and would make them look like echoes.
    if (writes.length) this.publishChange(mergeChanges(writes));
    if (merges.length) this.publishChange(mergeChanges(merges));
    if (!loadedFrom) return;
    const loaded = toShared(toKeyedForm(this.store.get(), this.lists), this.lists);
    this.takeBase(loadedFrom, loaded, (mayWin) => mayWin && this.events.rebased());
  }

  private publishChange(change: Change): void {
    const { binding, lists, replica } = this;
    const paths = differencesOf(change).map(({ path }) => toSharedPath(path, lists));
    const shared = toShared(binding.snapshot, lists, (list, items) => {
      const old = positionsAt(replica.value, list.at);
      if (!old) return firstOrder([...items.keys()]);
      const after = binding.orderOf(list);
      const { before = after } = change.orders.find(({ at }) => startsWith(at, list.at)) ?? {};
      const isSuspect = this.outOfOrder.delete(list);
      if (before === after && !isSuspect) return old;
      const [positions, keys] = positionsAfter({ before, after }, old, isSuspect);
      for (const key of keys) paths.push([...list.at, 'order', key]);
      return positions;
    });
    this.publish(shared, this.withoutEchoes(shared, paths), change.origin === 'storage');
  }

  private publish(shared: unknown, paths: Path[], isLoaded?: boolean): void {
    if (!paths.length) return;
    const { replica } = this;
    const edits = replica.draft(shared, paths).map(({ path, value, hides }): PathEdit => {
      const isTombstone = value === ABSENT && !hides.length;
      return { path, value: originalOf(value), hides: isTombstone ? [TOMBSTONE] : hides };
    });
    this.send(isLoaded ? edits.map((edit) => this.asLoaded(edit)) : edits);
    if (!--this.writesUntilSweep) this.sweep();
    this.binding.pushed(toKeyedPaths(replica.takeChangedPaths(), this.lists));
  }

  /** A value from storage is no new write, and must not beat one that was made since. */
  private asLoaded(edit: PathEdit): PathEdit {
    const [path] = toKeyedPaths([edit.path], this.lists);
    const time = path && writeTimeAt(this.binding.own, 'storage', path);
    return { ...edit, time: time || LOADED };
  }

  /**
   * A peer's base that was not saved says nothing against what this page has loaded, nor against
   * default keys that the peer's code lacks. Those go out as edits, wherever nobody has written.
   */
  private completeBase(): void {
    const { replica, ownBase } = this;
    const { base } = replica;
    if (!ownBase || ownBase.comparedWith === base) return;
    ownBase.comparedWith = base;
    if (base.joined === replica.joined || base.rank === RANKS.storage) return;
    const differences = diff(base.value, ownBase.value);
    const hasOnlyMoreKeys =
      base.rank === ownBase.rank && differences.every(({ after }) => after !== ABSENT);
    const paths = differences.flatMap(({ path, before }) => {
      const isNewKey = before === ABSENT && isPlainObject(getIn(base.value, path.slice(0, -1)));
      const isMissed = ownBase.rank === RANKS.storage || (isNewKey && hasOnlyMoreKeys);
      return isMissed && !replica.timeAt(path, true) ? [path] : [];
    });
    this.send(replica.draft(ownBase.value, paths).map((edit) => this.asLoaded(edit)));
  }

  /** For `persist`. The path is in the keyed form. */
  private timeAt(path: Path): number {
    const { replica } = this;
    // What a transaction has written may yet be taken back, and must not be sent.
    if (!runtime.journal) this.drain();
    if (path.at(-1) === ORDER) return replica.timeAt([...path.slice(0, -1), 'order'], true);
    const shared = toSharedPath(path, this.lists);
    const { rank, value } = replica.base;
    const isLoaded = rank === RANKS.storage && findIn(value, shared) !== ABSENT;
    return replica.timeAt(shared) || (isLoaded ? LOADED : 0);
  }

  private sweep(): void {
    const { replica } = this;
    // Removing what is not there, and hiding nothing, cannot undo a write that is on its way.
    const removals = replica.draft(replica.value, [
      ...replica.stranded(),
      ...replica.oldTombstones(KEPT_TOMBSTONES),
    ]);
    this.send(removals.filter(({ value, hides }) => value === ABSENT && !hides.length));
    // A sweep visits every mark, so it waits for as many writes.
    this.writesUntilSweep = Math.max(SWEEP_INTERVAL, replica.markCount);
  }

  private send(edits: PathEdit[]): void {
    const text = encodeSendable(edits, this.events.unsendable);
    if (!text) return;
    // Decoding gives the replica a private copy, and the very value that its peers get.
    this.events.send({ type: 'change', ...this.replica.write(decodeEdits(text)), edits: text });
  }

  /** Writes to the store what the replica has at these paths of the shared form. */
  private show(paths: Path[]): void {
    const { binding, lists, replica } = this;
    const reordered = lists.filter((list) => {
      const items = getIn(binding.snapshot, list.at) as Items;
      return !keepsOrder(replica.value, paths, list, items, binding.orderOf(list));
    });
    this.distrustOrder(reordered);
    binding.pull(toKeyedPaths(paths, lists), reordered.length > 0);
  }

  private distrustOrder(lists: Part[]): void {
    for (const list of lists) if (list.node.sorted) this.outOfOrder.add(list);
  }

  /** The store's value. Items keep the positions that they have in `earlier`, where order allows. */
  private sharedValue(earlier: unknown): unknown {
    const orderOf = ({ at }: Part, items: Items): Order => {
      const old = positionsAt(earlier, at);
      return old ? reorder([...items.keys()], old) : firstOrder([...items.keys()]);
    };
    return toShared(this.binding.snapshot, this.lists, orderOf);
  }

  private withoutEchoes(shared: unknown, paths: Path[]): Path[] {
    const { value } = this.replica;
    return paths.filter((path) => !deepEqual(findIn(shared, path), findIn(value, path)));
  }

  /** Enters a value that the store began with or loaded. `announce` is told whether it could win. */
  private takeBase(source: Source, shared: unknown, announce: (mayWin: boolean) => void): void {
    const { replica } = this;
    this.source = this.currentSource();
    this.recorded = undefined;
    this.hasLoaded ||= source === 'storage';
    const copy = sendableCopy(shared, this.events.unsendable);
    const rank = Math.min(RANKS[source], RANKS.storage);
    this.ownBase = copy === ABSENT ? undefined : { rank, value: copy };
    const mayWin = replica.addBase(this.ownBase?.rank ?? NO_VALUE, this.ownBase?.value);
    replica.takeChangedPaths();
    announce(mayWin);
    this.completeBase();
    replica.takeChangedPaths();
    this.show(copy === ABSENT ? [] : changedPaths(copy, replica.value));
  }

  private currentSource(): Source {
    return provenanceOf(this.binding.own).source;
  }

  private hasNewSource(): boolean {
    const source = this.currentSource();
    return !this.source || (source !== this.source && source !== 'peer');
  }

  /** A value from storage or the server is turned away once no base of this page can win. */
  private recordSource(): void {
    const { base, joined, firstWrite } = this.replica;
    if (base.joined === joined || base.rank === NO_VALUE || this.source === 'peer') return;
    if (base.rank === RANKS.storage || (firstWrite && firstWrite < joined))
      return this.recordPeer();
    if (base === this.recorded) return;
    const source = base.rank === RANKS.server ? 'server' : 'initial';
    this.binding.recordSource(source, fromShared(base.value, this.lists));
    this.recorded = base;
    this.source = this.currentSource();
  }

  private recordPeer(): void {
    this.binding.recordSource((this.source = 'peer'));
  }
}

function changedPaths(before: unknown, after: unknown): Path[] {
  return diff(before, after).map(({ path }) => path);
}
