import { diff } from '../data/diff';
import { lastKeyIn } from '../data/key-order';
import { isKeyed } from '../data/overlay';
import { ABSENT, Editor, findIn, startsWith, within, type Path } from '../data/path';
import { onRollback } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import type { GraphNode, Origin } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import { resetListeners } from '../runtime/store/reset';
import type { Writable } from '../runtime/store/types';
import { Binding } from '../writes/binding';
import type { Change } from '../writes/changes';
import type { Part } from '../writes/parts';
import { mappingsOf } from '../writes/path-mappings';
import { entriesAt, valueAt } from './cells';
import { isHashed, type Entry } from './entries';
import { takeOver } from './handover';
import { fromMount, mountsOf, toMount, type Mount } from './mounts';
import { inOrder, type Order } from './order';
import type { Listener, Use } from './replica';
import { Rank, sourcesOf } from './sources';
import { createAuthor, isWritten, observe, toSeen, type Seen } from './stamps';

export interface CarrierOptions {
  /** Given by `sync` alone. */
  syncName?: string;
  /** Gets the entries that are new to the replica, except those that came through `take`. */
  onNews(entries: Entry[]): void;
  /** Gets the store's changes, except those that `take` made. */
  onChanges?(changes: Change[]): void;
  /** An interceptor threw. The store keeps its value. */
  onRefused(error: unknown): void;
  /** Whether a value cannot leave the page, so that its absence elsewhere means nothing. */
  isLocal?(value: unknown): boolean;
}

/**
 * What `persist` and `sync` have of a store: its entries go out, and those of others come in and are
 * written to it. Paths are the store's own, be it a field or a combined store. Call it in the scope
 * that made it, within a batch.
 */
export class Carrier {
  readonly author = createAuthor();
  readonly mounts: Mount[];
  readonly binding: Binding;
  /** The paths that were reset during the wait for the first value. */
  resets: Path[] = [];
  #isWaiting = true;
  #origin: Origin = 'storage';
  readonly #scope = currentScope();
  readonly #attachments: { mount: Mount; use: Use; listener: Listener }[];

  constructor(
    private readonly store: Writable<unknown>,
    private readonly options: CarrierOptions,
  ) {
    const { syncName, onChanges = () => {}, onRefused } = options;
    const mounts = (this.mounts = mountsOf(findNode(store)!, this.author));
    const drain = (): void => mounts.forEach(({ replica }) => replica.drain());
    drain();
    takeOver(mounts, syncName);
    this.binding = new Binding(
      store,
      {
        onChanges,
        onRefused,
        drain,
        valueAt: (path, inside) => this.#valueAt(path, inside),
        sortKeys: (part, keys) => inOrder(keys, this.positionsOf(part)),
        origin: () => this.#origin,
        onPulled: () => mounts.forEach(({ replica }) => replica.skip(this.#origin)),
      },
      mounts.map(({ part }) => part),
    );
    this.binding.start();
    this.#attachments = mounts.map((mount) => this.#attach(mount));
    resetListeners.add(this.#onReset);
  }

  get parts(): readonly Part[] {
    return this.binding.parts;
  }

  get value(): unknown {
    return this.store.get();
  }

  get entries(): Entry[] {
    return this.mounts.flatMap((mount) =>
      fromMount(mount, entriesAt(mount.replica.root, mount.treePath)),
    );
  }

  get seen(): Seen {
    return toSeen(this.mounts.flatMap(({ replica }) => replica.seen));
  }

  positionsOf({ at }: { at: Path }): Order {
    return this.#mountOf(at).replica.positions;
  }

  /**
   * Joins entries, gives the store the result as one change, and returns those that were new. Throws,
   * with nothing changed, if they do not fit the store.
   */
  take(entries: Entry[], seen: Seen = []): Entry[] {
    const incoming = this.mounts.map((mount) => toMount(mount, entries));
    this.binding.drain();
    if (this.#isWaiting) this.#claimEarlyValues(entries);
    const news = this.mounts.map(({ replica }, index) =>
      replica.take(incoming[index]!, seen, this),
    );
    // What nobody wrote or saved must not be saved, or it would outrank the next server value.
    const isSaved = news.some((entries) => entries.some(({ stamp }) => stamp >= Rank.Loaded));
    this.show(news, !this.options.syncName ? 'storage' : isSaved ? 'peer' : 'server');
    return this.mounts.flatMap((mount, index) => fromMount(mount, news[index]!));
  }

  /** Gives the store what each mount's replica has at the paths of these entries. */
  show(news: Entry[][], origin: Origin): void {
    this.#origin = origin;
    const paths = this.mounts.map((mount, index) => this.#pathsToPull(mount, news[index]!));
    const isReordered = this.mounts.some(
      (mount, index) =>
        mount.part.node.keyOf && !this.#keepsOrder(mount, news[index]!, paths[index]!),
    );
    if (isReordered || paths.flat().length) this.binding.pull(paths.flat(), isReordered);
  }

  /** From now on, such changes make no entries. */
  hold(holds: Use['holds']): void {
    for (const { use } of this.#attachments) use.holds = holds;
  }

  /** Takes back the changes that were held, which were made at these paths. */
  release(paths: Path[]): void {
    this.hold(undefined);
    this.#origin = 'storage';
    this.binding.pull(paths, true);
  }

  /** The first value has come, or none will. */
  endWait(): void {
    this.#isWaiting = false;
    this.resets = [];
    resetListeners.delete(this.#onReset);
  }

  /** `paths` are those that it really carried, if it left some out. */
  stop(paths: Path[] = [[]]): void {
    this.endWait();
    this.binding.stop();
    for (const { mount, use, listener } of this.#attachments) {
      const { replica, part, path } = mount;
      replica.listeners.delete(listener);
      replica.uses.delete(use);
      for (const rest of paths.flatMap((carried) => within(part.at, carried))) {
        replica.uses.add({ path: [...path, ...rest], syncName: use.syncName });
      }
    }
  }

  #attach(mount: Mount): { mount: Mount; use: Use; listener: Listener } {
    const { replica, path } = mount;
    const only = (entries: Entry[]): Entry[][] =>
      this.mounts.map((other) => (other === mount ? entries : []));
    const use: Use = {
      path,
      syncName: this.options.syncName,
      show: (entries) => this.show(only(entries), 'storage'),
    };
    const listener: Listener = (news, source) => {
      const entries = source === this ? [] : fromMount(mount, news);
      if (!entries.length) return;
      this.options.onNews(entries);
      if (!source) this.binding.pushed(this.#pathsOf(mount, news));
    };
    replica.uses.add(use);
    replica.listeners.add(listener);
    return { mount, use, listener };
  }

  /** A reset may change nothing, and so make no entry, but it must still beat what is on its way. */
  readonly #onReset = (target: GraphNode): void => {
    if (currentScope() !== this.#scope) return;
    const earlier = this.resets;
    const paths = mappingsOf(target).flatMap((reset) =>
      mappingsOf(this.binding.own).flatMap(({ holder, path, at }) =>
        holder === reset.holder ? within(path, reset.path).map((rest) => [...at, ...rest]) : [],
      ),
    );
    onRollback(() => this.#isWaiting && (this.resets = earlier));
    this.resets = [...earlier, ...paths];
  };

  /** Writes what was reset, or replaced as a whole, where that made no entry. */
  #claimEarlyValues(incoming: Entry[]): void {
    for (const { stamp } of incoming) observe(stamp);
    for (const { replica, part, path } of this.mounts) {
      const { loads } = sourcesOf(replica.definition);
      for (const load of loads.filter(({ rank }) => rank === Rank.Written)) {
        for (const rest of within(path, load.path)) replica.rewrite([...path, ...rest]);
      }
      for (const rest of this.resets.flatMap((reset) => within(part.at, reset))) {
        replica.rewrite([...path, ...rest], true);
      }
    }
    this.endWait();
  }

  #mountOf(path: Path): Mount {
    return this.mounts.find(({ part }) => startsWith(path, part.at))!;
  }

  /** The store's paths that a replica's entries reach. Positions have none. */
  #pathsOf({ part, treePath }: Mount, entries: Entry[]): Path[] {
    return entries.flatMap(({ path }) => {
      const spelled = isHashed(path.at(-1)) ? path.slice(0, -1) : path;
      return within(treePath, spelled).flatMap((rest) => {
        if (!part.node.keyOf) return [[...part.at, ...rest]];
        return rest[0] === 'order' ? [] : [[...part.at, ...rest.slice(1)]];
      });
    });
  }

  #pathsToPull(mount: Mount, news: Entry[]): Path[] {
    const { isLocal } = this.options;
    const paths = this.#pathsOf(mount, news);
    if (!isLocal || news.every(({ stamp }) => isWritten(stamp))) return paths;
    // A peer's whole value has neither this page's getters nor what could not be sent.
    const { at } = mount.part;
    return diff(findIn(this.binding.snapshot, at), this.#valueAt(at, [[]]))
      .filter(({ before, after }) => after !== ABSENT || !isLocal(before))
      .map(({ path }) => [...at, ...path]);
  }

  /** Whether pulling the paths as they come leaves a collection in order: it moves none, and appends. */
  #keepsOrder({ part, replica }: Mount, news: Entry[], paths: Path[]): boolean {
    const items = findIn(this.binding.snapshot, part.at) as Map<unknown, unknown>;
    const moves = news.some(
      ({ path: [map, key, ...rest] }) =>
        key === undefined || isHashed(key) || (map === 'order' && !rest.length && items.has(key)),
    );
    if (moves) return false;
    const keys = new Set(paths.map((path) => path[part.at.length]));
    const added = [...keys].filter((key) => !items.has(key) && this.#hasItem(replica, key));
    const order = this.binding.orderOf(part);
    const tail = order.length ? [lastKeyIn(order), ...added] : added;
    const { positions } = replica;
    return tail.every((key, at) => !at || positions.get(tail[at - 1])! < positions.get(key)!);
  }

  #hasItem(replica: Mount['replica'], key: unknown): boolean {
    return valueAt(replica.root, ['items', key]) !== ABSENT;
  }

  /** The store's value at a part or an item, with the replica's at the paths inside it. */
  #valueAt(at: Path, inside: Path[]): unknown {
    const { part, replica, treePath } = this.#mountOf(at);
    const start = [...(part.node.keyOf ? ['items'] : treePath), ...at.slice(part.at.length)];
    const ours = findIn(this.binding.snapshot, at);
    const theirs = new Editor(ours);
    for (const path of inside) {
      const depth = path.findIndex((_, depth) => !isKeyed(findIn(ours, path.slice(0, depth))));
      const reached = depth < 0 ? path : path.slice(0, depth);
      const value = valueAt(replica.root, [...start, ...reached]);
      if (reached.length) theirs.set(reached, value);
      else return value === ABSENT && !part.node.keyOf ? undefined : value;
    }
    return theirs.root;
  }
}
