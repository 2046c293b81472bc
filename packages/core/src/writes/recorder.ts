import { diff, type Difference } from '../data/diff';
import { keysIn, orderOf, withKeyLast, type KeyOrder } from '../data/key-order';
import { ABSENT, type Path } from '../data/path';
import { isObject, same } from '../data/plain';
import { shallowEqual } from '../data/shallow-equal';
import { originalOf } from '../data/original';
import { takeSnapshot } from '../data/snapshot';
import { wasEditedSince } from '../runtime/graph/edits-in-place';
import { onRollback } from '../runtime/graph/journal';
import { peek } from '../runtime/graph/read';
import { resolve, runtime } from '../runtime/graph/runtime';
import type { Action, Cause, GraphNode, Origin } from '../runtime/protocol';
import { rootsOf } from '../runtime/store/views';
import { addWatcher } from './pipeline';
import type { ItemWrite } from './slots';
import { keysOfWrite } from './write-paths';

/** A part of a store, or one item of a collection, as snapshots. An item may be `ABSENT`. */
export interface ChangeRecord extends Difference {
  /** Where the two differ, counted from `path`. Computed once, on the first call. */
  diff(): Difference[];
}

/** Keys entered, left or moved in the collection at `at`. */
export interface OrderChange {
  at: Path;
  before: KeyOrder;
  after: KeyOrder;
}

/** Writes that followed each other within a batch, and had one origin and action. */
export interface Change {
  origin: Origin | undefined;
  action: Action | undefined;
  inPlace: boolean;
  records: ChangeRecord[];
  orders: OrderChange[];
}

export interface Listener {
  /** A write is about to be made. */
  onWrite(): void;
  /** `tick` orders the changes of different stores. */
  onChange(change: Change, tick: number): void;
}

interface PendingWrite {
  cause: Cause;
  /** Absent if the whole value was written. */
  item: ItemWrite | undefined;
  tick: number;
}

/** The store after the last change that has ended. */
interface State {
  /** A snapshot. For a collection, a Map of snapshots by key, which item writes mutate. */
  value: unknown;
  order: KeyOrder;
  tick: number;
}

type Items = Map<unknown, unknown>;

const recorders = /* @__PURE__ */ new WeakMap<GraphNode, Recorder>();

export function createRecord(
  path: Path,
  before: unknown,
  after: unknown,
  written?: Path,
): ChangeRecord {
  let differences: Difference[] | undefined;
  return { path, before, after, diff: () => (differences ??= diff(before, after, written)) };
}

/**
 * Turns the writes to one store, in one scope, into changes, once for all its listeners. It is the
 * one place above the graph that deals with edits in place: its listeners see only snapshots.
 * It exists only while it has a listener, and a failed transaction leaves no trace in it.
 */
export class Recorder {
  private readonly listeners = new Set<Listener>();
  private readonly node: GraphNode;
  private readonly stops: (() => void)[];
  private state: State | undefined;
  /** The writes since the last change ended. */
  private pending: PendingWrite[] = [];

  /** The current scope's recorder. A new one starts from what `startValue` gives, if given. */
  static of(definition: GraphNode, startValue?: () => unknown): Recorder {
    return recorders.get(resolve(definition)) ?? new Recorder(definition, startValue);
  }

  private constructor(
    private readonly definition: GraphNode,
    startValue?: () => unknown,
  ) {
    recorders.set((this.node = resolve(definition)), this);
    this.stops = rootsOf(definition).map((root) =>
      addWatcher(root, resolve(root), (item) => this.#onWrite(definition.keyOf && item)),
    );
    this.#startFrom(startValue ? startValue() : peek(this.node));
  }

  get current(): State {
    return this.state ?? this.#startFrom(peek(this.node));
  }

  listen(listener: Listener): () => void {
    this.endChange();
    this.listeners.add(listener);
    return () => {
      if (!this.listeners.delete(listener) || this.listeners.size) return;
      recorders.delete(this.node);
      for (const stop of this.stops) stop();
    };
  }

  /** Makes a change of the pending writes, and gives it to the listeners. */
  endChange(): void {
    const { pending: writes, state } = this;
    if (!writes.length) return;
    this.pending = [];
    onRollback(() => ([this.pending, this.state] = [writes, state]));

    const { cause, tick } = writes[0]!;
    const { origin, action } = cause;
    const inPlace = writes.some(({ cause, item }) => item?.inPlace || cause.inPlace);
    const change: Change = { origin, action, inPlace, records: [], orders: [] };
    if (writes.every(({ item }) => item)) this.#recordItems(writes, change);
    else this.#recordWhole(writes.length === 1 ? cause.path : undefined, change);

    const [before, after] = [state!.order, this.state!.order];
    if (before !== after) change.orders.push({ at: [], before, after });
    if (!change.records.length && before === after) return;
    for (const listener of this.listeners) listener.onChange(change, tick);
  }

  #onWrite(item: ItemWrite | undefined): void {
    const cause = runtime.cause ?? {};
    const last = this.pending.at(-1)?.cause;
    if (last && (last.origin !== cause.origin || last.action !== cause.action)) this.endChange();
    if (!this.state) this.#startFrom(peek(this.node));
    const { pending } = this;
    const { length } = pending;
    if (!length) for (const listener of this.listeners) listener.onWrite();
    pending.push({ cause, item, tick: ++runtime.ticks });
    onRollback(() => pending.splice(length));
  }

  #recordWhole(path: Cause['path'], change: Change): void {
    const value = peek(this.node);
    const { value: before, order, tick } = this.state!;
    const inPlace = (change.inPlace ||= wasEditedSince(this.node, tick));
    const after = this.#snapshotOf(value, inPlace ? undefined : before);
    this.#setState(after, this.definition.keyOf ? orderAfter(order, after as Items) : order);

    if (this.definition.keyOf) {
      const keys = new Set([...(before as Items).keys(), ...(after as Items).keys()]);
      for (const key of keys) recordItem(change, key, itemOf(before, key), itemOf(after, key));
    } else if (!same(before, after) || (inPlace && isObject(value))) {
      const written = inPlace ? [] : keysOfWrite(path, originalOf(before), value);
      change.records.push(createRecord([], before, after, written));
    }
  }

  #recordItems(writes: PendingWrite[], change: Change): void {
    const state = this.state!;
    const items = state.value as Items;
    const replaced: Items = new Map();
    let order: KeyOrder | undefined = state.order;
    for (const { key, value, inPlace } of writes.map(({ item }) => item!)) {
      if (!replaced.has(key)) replaced.set(key, itemOf(items, key));
      if (value === undefined) {
        items.delete(key);
        order = undefined;
      } else {
        if (!items.has(key)) order &&= withKeyLast(order, key);
        items.set(key, takeSnapshot(value, inPlace ? undefined : items.get(key)));
      }
    }
    this.#setState(items, order ?? orderAfter(state.order, items));
    replaced.forEach((before, key) => recordItem(change, key, before, itemOf(items, key)));

    onRollback(() => {
      const held = new Map([...items, ...replaced]);
      items.clear();
      for (const key of keysIn(state.order)) items.set(key, held.get(key));
    });
  }

  #startFrom(value: unknown): State {
    // The transaction may have written `value`, and the store is put back after this runs.
    onRollback(() => (this.state = undefined));
    const snapshot = this.#snapshotOf(value);
    return this.#setState(
      snapshot,
      orderOf(this.definition.keyOf ? (snapshot as Items).keys() : []),
    );
  }

  #setState(value: unknown, order: KeyOrder): State {
    return (this.state = { value, order, tick: runtime.ticks });
  }

  #snapshotOf(value: unknown, previous?: unknown): unknown {
    const { keyOf } = this.definition;
    if (!keyOf) return takeSnapshot(value, previous);
    const earlier = previous as Items | undefined;
    // One copy of all the items costs much less than a copy of each.
    const copies = earlier?.size ? undefined : (takeSnapshot(value) as unknown[]);
    const items: Items = new Map();
    (value as unknown[]).forEach((item, index) => {
      const key = keyOf(item);
      items.set(key, copies ? copies[index] : takeSnapshot(item, earlier!.get(key)));
    });
    return items;
  }
}

/** `before` itself, if the items are still in that order. */
function orderAfter(before: KeyOrder, items: Items): KeyOrder {
  const after = orderOf(items.keys());
  return shallowEqual(after.shared, keysIn(before)) ? before : after;
}

function itemOf(items: unknown, key: unknown): unknown {
  return (items as Items).get(key) ?? ABSENT;
}

function recordItem(change: Change, key: unknown, before: unknown, after: unknown): void {
  if (!same(before, after)) change.records.push(createRecord([key], before, after));
}
