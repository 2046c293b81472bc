import { deepEqual } from '../data/deep-equal';
import { diff } from '../data/diff';
import { ABSENT, findIn, getIn, startsWith, type Path } from '../data/path';
import { takeSnapshot } from '../data/snapshot';
import { writtenPaths } from '../replica/apply';
import { Binding } from '../writes/binding';
import { provenanceOf, RANKS } from '../replica/provenance';
import { LOADED, ORDER, provideWriteTimes } from '../replica/write-times';
import { runtime } from '../runtime/graph/runtime';
import type { Source } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { differencesOf, mergeChanges, type Change } from '../writes/changes';
import { toKeyedForm, type Part } from '../writes/parts';
import { isSorted } from '../writes/slots';
import { firstOrder, inOrder, reorder, type Order } from './order';
import { Publisher, type PublisherEvents } from './publisher';
import { Replica } from './replica';
import { sendableCopy } from './sendable';
import { itemsAt, keepsOrder, positionsAfter, positionsAt, sharedPartsOf } from './shared-form';
import { toKeyedPaths, toShared, toSharedPath, type Items } from './shared-form';
import { StartUp } from './start-up';

export interface ReplicaEvents extends PublisherEvents {
  /** This page has loaded a value that may become everybody's base. */
  rebased(): void;
  refused(error: unknown): void;
}

/** Keeps a store and its replica in step. Call it in the store's scope, within a batch. */
export class StoreReplica {
  readonly replica = new Replica();
  readonly startUp: StartUp;
  private readonly binding: Binding;
  private readonly publisher: Publisher;
  /** The store's collections. */
  private readonly lists: Part[];
  /** Sorted collections that peers have changed so that positions may contradict the sort. */
  private readonly outOfOrder = new Set<Part>();
  /** While stopped: the store's last value, in the shared form. */
  private lastShared: unknown;
  private removeTimes: (() => void) | undefined;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly events: ReplicaEvents,
  ) {
    const { replica } = this;
    const own = findNode(store)!;
    const parts = sharedPartsOf(own);
    const lists = (this.lists = parts.filter(({ node }) => node.keyOf));
    this.binding = new Binding(
      store,
      {
        onChanges: (changes) => this.#takeChanges(changes),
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
          if (changes.some(({ orders }) => orders.length)) this.#distrustOrder(lists);
          if (!this.binding.isBehind) this.startUp.recordWinner();
        },
        onRefused: events.refused,
      },
      parts,
    );
    this.publisher = new Publisher(replica, own, lists, events);
    this.startUp = new StartUp(replica, this.binding, lists, this.publisher);
  }

  start(): void {
    this.binding.start();
    if (this.startUp.needsBase) this.#takeProvenance();
    else this.#takeWritesSinceStop();
    this.lastShared = undefined;
    this.removeTimes = provideWriteTimes(this.binding.own, 'peer', (path) => this.#timeAt(path));
  }

  stop(): void {
    this.startUp.stop();
    this.lastShared = takeSnapshot(this.#sharedValue(this.replica.value));
    this.removeTimes!();
    this.binding.stop();
  }

  drain(): void {
    this.binding.drain();
  }

  /** Takes in the open batch's writes, and a value that arrived without changing the store. */
  refresh(): void {
    this.drain();
    if (this.startUp.needsBase) this.#takeProvenance();
  }

  /** Lets `learn` add to the replica, and shows the result in the store as one change. */
  receive(learn: () => void, isState: boolean): void {
    const { replica, startUp } = this;
    const { value: before, base } = replica;
    learn();
    // A change can replace the base too, by being the earliest write yet.
    if (isState || replica.base !== base) {
      startUp.keepEarlyWrites(before);
      startUp.keepEarlyResets(before);
    }
    startUp.completeBase();
    this.#show(replica.takeChangedPaths());
  }

  #takeWritesSinceStop(): void {
    const shared = this.#sharedValue(this.lastShared);
    this.#publish(shared, this.#withoutEchoes(shared, changedPaths(this.lastShared, shared)));
    this.#show([]);
  }

  /** Splits the store's value into a base and this page's writes, as its provenance tells. */
  #takeProvenance(): void {
    const { lists } = this;
    const { hasBase } = this.startUp;
    const { source, base } = provenanceOf(this.binding.own);
    const sharedBase = toShared(toKeyedForm(base, lists), lists);
    const shared = this.#sharedValue(sharedBase);
    const unsent = (paths: Path[]): Path[] =>
      hasBase ? this.#withoutEchoes(shared, paths) : paths;
    // Provenance takes a collection in a combined store for one value. `changedPaths` has its items.
    const isInCombinedList = (path: Path): boolean =>
      lists.some(({ at }) => at.length && startsWith(path, at));
    // Before the new base is added, which has these writes in it.
    const written = unsent(
      writtenPaths(this.store)
        .filter((path) => !isInCombinedList(path))
        .map((path) => toSharedPath(path, lists)),
    );
    this.#takeBase(source, sharedBase, (mayWin) => {
      this.#publish(shared, written.concat(unsent(changedPaths(sharedBase, shared))));
      // After the writes, or peers would show them as part of a base that may yet lose.
      if (mayWin && hasBase) this.events.rebased();
    });
  }

  /** Adds a value that the store began with or loaded. `announce` is told whether it could win. */
  #takeBase(source: Source, shared: unknown, announce: (mayWin: boolean) => void): void {
    const { replica, startUp } = this;
    const copy = sendableCopy(shared, this.events.unsendable);
    const mayWin = startUp.addBase(source, copy);
    replica.takeChangedPaths();
    announce(mayWin);
    startUp.completeBase();
    // The store holds the new base already, so it lacks only what the replica has beyond that.
    replica.takeChangedPaths();
    this.#show(copy === ABSENT ? [] : changedPaths(copy, replica.value));
  }

  #takeChanges(changes: Change[]): void {
    const writes: Change[] = [];
    const fromOtherPages: Change[] = [];
    let loadedFrom: Source | undefined;
    for (const change of changes) {
      const { origin } = change;
      if (origin === 'storage' && this.startUp.isPastLoading) fromOtherPages.push(change);
      else if (origin !== 'server' && origin !== 'storage') writes.push(change);
      else if (loadedFrom !== 'storage') loadedFrom = origin;
    }
    if (fromOtherPages.length) this.startUp.noteSource();
    // First, since a new base has these writes in it, and would make them look like echoes.
    if (writes.length) this.#publishChange(mergeChanges(writes));
    if (fromOtherPages.length) this.#publishChange(mergeChanges(fromOtherPages));
    if (!loadedFrom) return;
    const loaded = toShared(toKeyedForm(this.store.get(), this.lists), this.lists);
    this.#takeBase(loadedFrom, loaded, (mayWin) => mayWin && this.events.rebased());
  }

  #publishChange(change: Change): void {
    const { binding, lists, replica } = this;
    const paths = differencesOf(change).map(({ path }) => toSharedPath(path, lists));
    const shared = toShared(binding.snapshot, lists, (list, items) => {
      const old = positionsAt(replica.value, list.at);
      if (!old) return firstOrder([...items.keys()]);
      const after = binding.orderOf(list);
      const { before = after } = change.orders.find(({ at }) => startsWith(at, list.at)) ?? {};
      const mayBeOutOfOrder = this.outOfOrder.delete(list);
      if (before === after && !mayBeOutOfOrder) return old;
      const [positions, keys] = positionsAfter({ before, after }, old, mayBeOutOfOrder);
      for (const key of keys) paths.push([...list.at, 'order', key]);
      return positions;
    });
    this.#publish(shared, this.#withoutEchoes(shared, paths), change.origin === 'storage');
  }

  #publish(shared: unknown, paths: Path[], isLoaded?: boolean): void {
    if (!paths.length) return;
    this.publisher.write(shared, paths, isLoaded);
    this.binding.pushed(toKeyedPaths(this.replica.takeChangedPaths(), this.lists));
  }

  /** When a path of the keyed form was last written, for `persist`. */
  #timeAt(path: Path): number {
    const { replica } = this;
    // What a transaction has written may yet be taken back, and must not be sent.
    if (!runtime.journal) this.drain();
    if (path.at(-1) === ORDER) return replica.timeAt([...path.slice(0, -1), 'order'], true);
    const shared = toSharedPath(path, this.lists);
    const { rank, value } = replica.base;
    const isLoaded = rank === RANKS.storage && findIn(value, shared) !== ABSENT;
    return replica.timeAt(shared) || (isLoaded ? LOADED : 0);
  }

  /** Writes to the store what the replica has at these paths of the shared form. */
  #show(paths: Path[]): void {
    const { binding, lists, replica } = this;
    const reordered = lists.filter((list) => {
      const items = getIn(binding.snapshot, list.at) as Items;
      return !keepsOrder(replica.value, paths, list, items, binding.orderOf(list));
    });
    this.#distrustOrder(reordered);
    binding.pull(toKeyedPaths(paths, lists), reordered.length > 0);
  }

  #distrustOrder(lists: Part[]): void {
    for (const list of lists) if (isSorted(list.node)) this.outOfOrder.add(list);
  }

  /** The store's value. Items keep the positions that they have in `earlier`, where order allows. */
  #sharedValue(earlier: unknown): unknown {
    const orderOf = ({ at }: Part, items: Items): Order => {
      const old = positionsAt(earlier, at);
      return old ? reorder([...items.keys()], old) : firstOrder([...items.keys()]);
    };
    return toShared(this.binding.snapshot, this.lists, orderOf);
  }

  /** The paths at which the replica does not have the value of `shared` yet. */
  #withoutEchoes(shared: unknown, paths: Path[]): Path[] {
    const { value } = this.replica;
    return paths.filter((path) => !deepEqual(findIn(shared, path), findIn(value, path)));
  }
}

function changedPaths(before: unknown, after: unknown): Path[] {
  return diff(before, after).map(({ path }) => path);
}
