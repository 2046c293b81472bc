import { deepEqual } from '../../data/deep-equal';
import { fromKeyed, toKeyed } from '../../data/keyed';
import { overlay } from '../../data/overlay';
import { ABSENT, formatPath } from '../../data/path';
import { same } from '../../data/plain';
import { shallowEqual } from '../../data/shallow-equal';
import { applyExternal, provenanceOf } from '../../external/apply';
import { transaction } from '../../runtime/graph/journal';
import type { GraphNode } from '../../runtime/shared-format';
import type { Writable } from '../../runtime/store/types';
import { initialValueOf } from '../../runtime/store/views';
import { withExactCause } from '../../writes/cause';
import type { Change } from '../../writes/whole-changes';
import { listsOf } from '../../writes/lists';
import { keepLocal, merge, winTies } from './merge';
import { isLocal, type Node } from './nodes';
import { toNode, type Reading } from './to-node';
import { toValue } from './to-value';
import type { Trees } from './trees';
import { Twins } from './twins';

export type Fail = (problem: string, cause: unknown) => void;

/** Keeps a store and a document's trees in step. Call it in the store's scope, within a batch. */
export class Binding {
  private readonly reading: Reading;
  /** What the store began with or loaded. */
  private started: Node = null;
  /** The store's value at the last look. What differs from it was written on this page. */
  private shown: Node = null;
  /** The document's value when the store was last offered it. */
  private offered: Node | undefined;
  /** What the last `write` left in the store, until the watcher has reported it. */
  private written: unknown = ABSENT;
  /** The document has a value that this binding did not give it. */
  private hasPeer: boolean;
  /** A provider has spoken, and so takes what is written here somewhere. */
  private hasProvider = false;
  private isOnRecord = false;
  /** The store holds nothing that can be shared, and the document must not replace it. */
  private isDetached = false;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly own: GraphNode,
    private readonly trees: Trees,
    private readonly fail: Fail,
  ) {
    const collections = listsOf(own);
    this.hasPeer = !trees.isEmpty;
    this.reading = {
      twins: new Twins(),
      keyOfAt: (path) => collections.find(({ at }) => shallowEqual(at, path))?.keyOf,
      onUnshareable: (path, error) =>
        fail(`keeps ${formatPath(path)} out of its Yjs document`, error),
    };
  }

  /** Takes in all that has happened to the store so far. */
  start(): void {
    // The present value is read next, and reports what cannot be shared.
    const quietly = { ...this.reading, onUnshareable() {} };
    this.shown = this.started = toNode(startingValueOf(this.own), undefined, true, quietly);
    this.offered = undefined;
    // What was loaded comes before what this page wrote while it waited.
    if (!this.hasPeer && !this.trees.isEmpty) this.begin(this.shown, true);
    else if (this.mayClaim) this.begin(this.shown);
    this.publish(toNode(this.store.get(), undefined, true, this.reading));
    this.show();
  }

  takeChanges(changes: Change<unknown>[]): void {
    const { written } = this;
    this.written = ABSENT;
    const isLoad = ({ origin, value }: Change<unknown>): boolean =>
      origin === 'storage' || (origin === 'server' && !same(value, written));
    if (changes.some(isLoad) && (!this.hasPeer || this.mayClaim)) return this.start();
    const mayBeEdited = changes.some(({ inPlace }) => inPlace);
    changes.forEach((change, index) => {
      const following = changes[index + 1];
      if (following && isLoad(following) === isLoad(change)) return;
      const next = toNode(change.value, this.shown, mayBeEdited, this.reading);
      if (!isLoad(change)) return this.publish(next);
      // The document outranks what was loaded, and takes its place again.
      this.shown = next;
      this.offered = undefined;
    });
    this.show();
  }

  /** Somebody else changed the value. */
  takeUpdate(): void {
    const { trees, hasPeer: hadPeer } = this;
    this.hasPeer = !trees.isEmpty;
    this.isOnRecord &&= this.hasPeer;
    if (this.mayClaim) this.begin(this.shown);
    if (trees.hasEditsToMove) trees.write(trees.read());
    // To Yjs, a write made before the document came is as old as the document's whole history.
    else if (!hadPeer && trees.hasValue && trees.hasEditedUnaware) {
      trees.write(winTies(this.started, this.shown, trees.read()));
    }
    this.show();
  }

  /** A provider has spoken. If it brought no value, this device is the first. */
  hearProvider(): void {
    this.hasProvider = true;
    if (this.trees.isEmpty) this.begin(this.shown);
  }

  /** Writes that have reached this document must not count as news for the next one. */
  stop(): void {
    if (this.hasPeer || this.hasProvider) this.record('peer');
  }

  private get isSaved(): boolean {
    return provenanceOf(this.own).source === 'storage';
  }

  /** The value of a device that was merely opened first must not wipe a saved one. */
  private get mayClaim(): boolean {
    return this.isSaved && !this.trees.isEmpty && this.trees.isUnclaimed;
  }

  private begin(value: Node, goesFirst?: boolean): void {
    if (!isLocal(value)) this.trees.begin(value, this.isSaved, goesFirst);
  }

  /** Puts the value on record as where later writes start. A peer's outranks storage. */
  private record(source: 'server' | 'peer'): void {
    applyExternal(this.store, source, this.store.get());
    this.isOnRecord = source === 'peer';
  }

  private publish(next: Node): void {
    const { trees, shown } = this;
    this.isDetached = isLocal(next);
    if (this.isDetached) return;
    if (!deepEqual(shown, next)) {
      trees.transact(() => {
        if (trees.isEmpty) this.begin(isLocal(shown) ? next : shown);
        trees.write(merge(shown, next, trees.read()));
      });
    }
    this.shown = next;
  }

  private show(): void {
    if (!this.trees.hasValue || this.isDetached) return;
    const { offered } = this;
    const value = (this.offered = this.trees.read());
    if (same(value, offered)) return;
    try {
      this.write(value);
    } catch (error) {
      const refuse = (cause: unknown): void => this.fail("refused its Yjs document's value", cause);
      if (offered === undefined || deepEqual(offered, this.shown)) return refuse(error);
      // What the store refused earlier must not hold this change back too.
      try {
        this.write(merge(offered, value, this.shown));
      } catch (again) {
        refuse(again);
      }
    }
  }

  private write(offered: Node): void {
    const { store, reading } = this;
    // What nobody wrote or saved must not be saved, nor turn away a value that is still loading.
    const origin = this.trees.isUnclaimed ? 'server' : 'peer';
    const node = keepLocal(offered, this.shown);
    const value = toValue(node, this.shown, reading.twins);
    if (!same(value, store.get())) {
      withExactCause({ origin }, () => transaction(() => store.set(value)));
      this.written = store.get();
    }
    // An interceptor may have altered the write, and a collection may have sorted itself.
    this.shown = toNode(store.get(), node, false, reading);
    if (this.hasPeer && !this.isOnRecord) this.record(origin);
  }
}

/** The value that the store began with or loaded, without what this page has written. */
function startingValueOf(own: GraphNode): unknown {
  const { base, written } = provenanceOf(own);
  const { keyOf } = own;
  return fromKeyed(
    overlay(toKeyed(base, keyOf), toKeyed(initialValueOf(own), keyOf), written),
    keyOf,
  );
}
