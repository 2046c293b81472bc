import { isGetter } from '../data/containers';
import { deepCopy } from '../data/deep-copy';
import type { KeyOrder } from '../data/key-order';
import { overlay } from '../data/overlay';
import { ABSENT, findIn, getIn, within, type Path } from '../data/path';
import { outermost } from '../data/path-trie';
import { isPlainObject } from '../data/plain';
import { reconcile } from '../data/reconcile';
import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { onRollback, transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope, untrack } from '../runtime/graph/runtime';
import type { Cause, GraphNode, Origin } from '../runtime/protocol';
import { findNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { withExactCause } from './cause';
import { watchChanges, type Change, type ChangeWatch } from './changes';
import { partsOf, type Part } from './parts';
import { writeParts, type PartWrite, type Update } from './write-parts';

/** The other side of a binding. Paths and values are in the keyed form. */
export interface ExternalSource {
  /** A batch changed the store, other than through `pull`. */
  onChanges(changes: Change[]): void;
  /** For a source that watches the store for itself: it must take in the writes made so far. */
  drain?(): void;
  /**
   * What the source has for a part or for one item, or `ABSENT`. It is copied, never changed. For a
   * whole collection it is a Map, which is asked for only if a path that is pulled covers all of it.
   * Only the paths `inside` it are read.
   */
  valueAt(path: Path, inside: Path[]): unknown;
  /**
   * For a source whose `valueAt` gives a form of its own: makes the next value of a part or an item,
   * which is written as it is. `isRetry` if the store did not take that path earlier.
   */
  convert?(theirs: unknown, path: Path, current: unknown, isRetry: boolean): unknown;
  /** Puts keys of a collection in the source's order. Some may be unknown to it. */
  sortKeys(part: Part, keys: unknown[]): unknown[];
  /** What interceptors, undo and `persist` are told about the next write. */
  origin(): Origin;
  /** The store took a write, with these results: an interceptor or a sort may have altered it. */
  onPulled?(changes: Change[]): void;
  /** An interceptor threw. The store keeps its value. */
  onRefused(error: unknown): void;
}

/** The paths to write, and whether the order of collections is to be written too. */
interface Pull {
  paths: Path[];
  isReordered: boolean;
}

/** A linked list of the source's changes. Only a delayed write keeps old entries alive. */
interface LogEntry {
  next?: (Pull & LogEntry) | undefined;
}

const NOTHING: Pull = { paths: [], isReordered: false };

/**
 * Ties a store to a source outside the graph, in the scope that made it. It reports the store's
 * changes, except those that it wrote itself, and writes the source's, also when an interceptor
 * refuses, alters or delays them. How values merge is up to the source. Call its methods from `run`
 * or a callback.
 */
export class Binding {
  readonly own: GraphNode;
  private readonly scope = currentScope();
  private watch: ChangeWatch | undefined;
  /** While set, the store's changes are the source's own, and go here. */
  private echoes: Change[] | undefined;
  /** What the store has not taken, because an interceptor refused or delayed it. */
  private behind = NOTHING;
  private log: LogEntry = {};
  private attempts = 0;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly source: ExternalSource,
    readonly parts: readonly Part[] = partsOf(findNode(store)!),
  ) {
    this.own = findNode(store)!;
  }

  /** A private copy of the store's value, in constant time. Its collections' Maps follow the store. */
  get snapshot(): unknown {
    return this.watch!.snapshot();
  }

  /** Whether the store lacks something that was pulled. */
  get isBehind(): boolean {
    return this.behind !== NOTHING;
  }

  orderOf(part: Part): KeyOrder {
    return this.watch!.orderOf(part);
  }

  start(): void {
    const onChanges = (changes: Change[]): void => {
      if (this.echoes) this.echoes = this.echoes.concat(changes);
      else this.source.onChanges(changes);
    };
    this.watch = watchChanges(this.own, onChanges, { parts: this.parts });
  }

  stop(): void {
    this.watch?.stop();
    this.watch = undefined;
  }

  /** Reports what the open batch has written so far. */
  drain(): void {
    this.watch?.drain();
    this.source.drain?.();
  }

  /** Runs `job` in the store's scope, after any open batch or transaction and its changes. */
  run(job: () => void): void {
    const drainAndRun = (): void => {
      this.drain();
      untrack(job);
    };
    inScope(this.scope, () => batch(() => afterBatch(drainAndRun)), undefined);
  }

  /**
   * Gives the store what the source has at `paths`, all or nothing. Without `isReordered`, new items
   * go last, in the order of their paths. What the store refused earlier is tried again.
   */
  pull(paths: Path[], isReordered: boolean = false): void {
    const pull = { paths, isReordered };
    const wasBehind = this.isBehind;
    this.#appendToLog(pull);
    // First alone, so that an earlier refusal cannot block it. Then with what was refused.
    let refusal = this.#attempt(pull);
    if (wasBehind && this.isBehind && !this.#attempt(this.behind)) refusal = undefined;
    if (refusal) this.source.onRefused(refusal.error);
  }

  /** The source took this page's writes to `paths`, which may have corrected what was refused. */
  pushed(paths: Path[]): void {
    this.#appendToLog({ paths, isReordered: true });
    if (this.isBehind) this.#attempt(this.behind);
  }

  #appendToLog(pull: Pull): void {
    this.log = this.log.next = { ...pull, next: undefined };
  }

  #attempt(pull: Pull): { error: unknown } | undefined {
    const { behind, log } = this;
    const others = pull === behind ? NOTHING : behind;
    onRollback(() => (this.behind = behind));
    const attemptNumber = ++this.attempts;
    const origin = this.source.origin();
    let isDelayed: boolean;

    const write = (job: () => void, isLate: boolean): void => {
      isDelayed = false;
      withExactCause({ origin, hold }, () => untrack(() => transaction(job)));
      if (isDelayed) return;
      const echoes = this.#takeEchoes();
      this.behind = others;
      // A delayed write is a whole value, and so takes back what the store has had since.
      for (let entry = log.next; isLate && entry; entry = entry.next) this.#fallBehind(entry);
      this.source.onPulled?.(echoes);
      if (isLate && attemptNumber === this.attempts && this.isBehind) this.#attempt(this.behind);
    };
    const hold: Cause['hold'] = () => {
      isDelayed = true;
      return (pass) =>
        this.run(() => {
          try {
            if (this.watch) write(pass, true);
          } catch (error) {
            this.source.onRefused(error);
          }
        });
    };

    try {
      write(() => writeParts(this.store, this.#writesOf(pull, pull === behind)), false);
      if (isDelayed!) this.#fallBehind(pull);
    } catch (error) {
      this.#fallBehind(pull);
      return { error };
    }
  }

  /** A retry comes after newer changes, so it writes the order too. */
  #fallBehind({ paths }: Pull): void {
    this.behind = { paths: outermost([...this.behind.paths, ...paths]), isReordered: true };
  }

  #takeEchoes(): Change[] {
    this.echoes = [];
    try {
      this.watch?.drain();
      return this.echoes;
    } finally {
      this.echoes = undefined;
    }
  }

  #writesOf({ paths, isReordered }: Pull, isRetry: boolean): PartWrite[] {
    const { source } = this;
    const updateOf = (path: Path, inside: Path[], theirs: unknown): Update =>
      source.convert
        ? (current) => source.convert!(theirs, path, current, isRetry)
        : updateAt(inside, theirs);
    return this.parts.flatMap((part): PartWrite[] => {
      const { node, at } = part;
      const inPart = paths.flatMap((path) => within(at, path));
      if (!inPart.length && !(node.keyOf && isReordered)) return [];
      if (!node.keyOf) {
        const value = source.valueAt(at, inPart);
        // A combined store cannot lose a key, so a part that the source lacks keeps its value.
        return value === ABSENT ? [] : [{ part, update: updateOf(at, inPart, value) }];
      }

      const isWhole = inPart.some((path) => !path.length);
      const theirs = isWhole && (source.valueAt(at, [[]]) as Map<unknown, unknown> | typeof ABSENT);
      if (theirs === ABSENT) return [];
      const items = new Map<unknown, Update>();
      if (theirs) {
        const ours = getIn(this.snapshot, at) as Map<unknown, unknown>;
        // One copy of all the items costs much less than a copy of each.
        const copies = source.convert ? theirs : deepCopy(theirs, { instances: true });
        for (const key of [...ours.keys(), ...theirs.keys()]) {
          const update: Update = source.convert
            ? updateOf([...at, key], [[]], findIn(theirs, [key]))
            : (current) =>
                current === undefined ? copies.get(key) : reconcile(current, copies.get(key));
          items.set(key, update);
        }
      } else {
        const pathsByKey = new Map<unknown, Path[]>();
        for (const [key, ...rest] of inPart) {
          pathsByKey.set(key, [...(pathsByKey.get(key) ?? []), rest]);
        }
        pathsByKey.forEach((inItem, key) => {
          const path = [...at, key];
          items.set(key, updateOf(path, inItem, source.valueAt(path, inItem)));
        });
      }
      const sortKeys = (keys: unknown[]): unknown[] => source.sortKeys(part, keys);
      return [{ part, items, isReordered: isReordered || isWhole, sortKeys }];
    });
  }
}

/** Lays copies of what `theirs` has at `paths` over a value. Equal branches keep their identity. */
function updateAt(paths: Path[], theirs: unknown): Update {
  return (current) =>
    overlay(
      current,
      theirs,
      paths.filter((path) => !endsInGetter(current, path)),
      (value, path) => reconcile(findIn(current, path), deepCopy(value, { instances: true })),
    );
}

/** A source has a getter's value, which is not written: the store's getter computes it. */
function endsInGetter(root: unknown, path: Path): boolean {
  const parent = getIn(root, path.slice(0, -1));
  return !!path.length && isPlainObject(parent) && isGetter(parent, path.at(-1) as string);
}
