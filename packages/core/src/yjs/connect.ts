// Decides when a store's value starts a document, and when the document's value replaces it.

import type * as Y from 'yjs';
import { deepEqual } from '../data/deep-equal';
import { messageOf } from '../data/message-of';
import { formatPath } from '../data/path';
import { takeSnapshot } from '../data/snapshot';
import { Binding } from '../writes/binding';
import { markBound, Rank, rankOfValue, recordLoad } from '../replica/sources';
import { startValueOf } from '../replica/start-value';
import { storeError } from '../runtime/graph/node';
import { report } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { mergeRuns, type Change } from '../writes/changes';
import { fromKeyedForm, toKeyedForm } from '../writes/parts';
import { merge, restoreLostEdits } from './merge';
import { isLocalOnly, type Node } from './nodes';
import { enterRoom, leaveRoom } from './rooms';
import { toNode, type Conversion } from './to-node';
import { Transfer } from './transfer';
import type { Trees } from './trees';

/** Keeps a store and a document's trees in step, until the result is called. */
export function connect(store: Writable<unknown>, own: GraphNode, trees: Trees): () => void {
  const { doc } = trees;
  const room = `${doc.guid}/${trees.name}`;
  /** What the store began with or loaded, once `start` has run. */
  let startValue: Node | undefined;
  let unsent: Change[] = [];
  /** The app's transaction, for whose end `unsent` is waiting. */
  let waitingFor: Y.Transaction | undefined;
  /** The document has a value that this binding did not give it. */
  let hasPeer = !trees.isEmpty;
  /** A provider has delivered an update, so what is written here reaches other devices. */
  let hasProvider = false;
  /** Storage that loads late has been told that the document outranks it. */
  let isRecorded = false;
  let isStarted = false;
  let isStopped = false;

  const binding = new Binding(store, {
    onChanges: send,
    valueAt: (path) => transfer.valueAt(path),
    convert: (...args) => transfer.convert(...args),
    sortKeys: (part, keys) => transfer.sortKeys(part, keys),
    // A value that nobody wrote or saved must not be saved, nor outrank one that is still loading.
    origin: () => (trees.isPristine ? 'server' : 'peer'),
    onPulled,
    onRefused: (error) => fail("refused its Yjs document's value", error),
  });
  const conversion: Conversion = {
    parts: binding.parts,
    cache: new WeakMap(),
    onUnshareable: (path, error) =>
      fail(`keeps ${formatPath(path)} out of its Yjs document`, error),
  };
  const transfer: Transfer = new Transfer(binding, trees, conversion);
  const current = (): Node => toNode(binding.snapshot, [], conversion)!;
  const unmark = markBound(own);
  const isSaved = (): boolean => rankOfValue(own) === Rank.Loaded;
  /** The value of a device that was merely opened first must not wipe a saved one. */
  const savedValueWins = (): boolean => !trees.isEmpty && trees.isPristine && isSaved();

  function fail(problem: string, cause: unknown): void {
    const error = storeError({ name: own.name ?? trees.name }, `${problem}: ${messageOf(cause)}`);
    // The handler may write to the store, so it waits for the job that failed.
    binding.run(() => report(Object.assign(error, { cause })));
  }

  /** Tells the sources that are yet to load where the store's value came from. */
  function record(rank: Rank): void {
    recordLoad(own, rank, fromKeyedForm(binding.snapshot, binding.parts));
  }

  function begin(value: Node, goesFirst?: boolean): void {
    if (isLocalOnly(value)) return;
    trees.transact(() => {
      trees.addTree(value, isSaved(), goesFirst);
      transfer.markRemovedKeys();
    });
  }

  /** Writes what turned `base` into `ours`, at a cost that grows with the whole value. */
  function writeWhole(base: Node, ours: Node): void {
    if (isLocalOnly(ours) || deepEqual(base, ours)) return;
    const prepare = (): void => {
      // Equal values whose keys are in another order would start another tree.
      if (trees.isEmpty)
        begin(isLocalOnly(base) ? ours : deepEqual(base, startValue) ? startValue! : base);
      trees.markEdited();
    };
    if (waitingFor) trees.transact(prepare);
    trees.transact(() => {
      prepare();
      trees.write(merge(base, ours, trees.read()));
    }, waitingFor?.origin);
  }

  function start(): void {
    startValue = toNode(
      takeSnapshot(toKeyedForm(startValueOf(own), binding.parts)),
      [],
      conversion,
    )!;
    // What was loaded comes before what this page wrote while it waited.
    if (!hasPeer && !trees.isEmpty) begin(startValue, true);
    else if (savedValueWins()) begin(startValue);
    writeWhole(startValue, toNode(binding.snapshot, [], conversion, {})!);
  }

  /** Sends the store's changes, and then runs `job`. What cannot be sent is kept for the next call. */
  function send(changes: Change[], job?: () => void): void {
    unsent = mergeRuns([...unsent, ...changes], (a, b) => isLoad(a) === isLoad(b));
    trees.types.invalidate(doc._transactionCleanups);
    try {
      // Undoing a transaction that had started a tree would delete everybody's edits along with it.
      if (doc._transaction && !trees.isEdited) return void (waitingFor = doc._transaction);
      const mustStart =
        startValue === undefined || (unsent.some(isLoad) && (!hasPeer || savedValueWins()));
      // First, or the next pull would bring their defaults back.
      if (mustStart || !unsent.every(isLoad)) transfer.markRemovedKeys();
      if (mustStart) start();
      // The document outranks what was loaded, and takes its place again.
      let isWhole = mustStart || unsent.some(isLoad);
      for (const change of mustStart ? [] : unsent) {
        const whole = !isLoad(change) && transfer.push(change);
        if (whole) writeWhole(...whole);
        isWhole ||= !!whole;
      }
      unsent = [];
      waitingFor = undefined;
      if (isWhole) transfer.pull(true);
      job?.();
      trees.refuseList();
    } catch (error) {
      fail('cannot use its Yjs document', error);
    }
  }

  function takeUpdate(): void {
    const hadPeer = hasPeer;
    hasPeer = !trees.isEmpty;
    isRecorded &&= hasPeer;
    if (savedValueWins()) begin(current());
    const { hasEditsToMove } = trees;
    if (hasEditsToMove) trees.write(trees.read());
    // To Yjs, a write made before the document came is as old as the document's whole history.
    else if (!hadPeer && trees.hasValue && trees.hasEditedBeforeSync) {
      trees.write(restoreLostEdits(startValue, current(), trees.read()));
    }
    transfer.pull(hasEditsToMove || !hadPeer);
  }

  function onPulled(changes: Change[]): void {
    // Converted now, since a typed array is not copied, and may be edited in place later.
    for (const { path, after } of changes.flatMap(({ records }) => records))
      toNode(after, path, conversion);
    if (!hasPeer || isRecorded) return;
    isRecorded = !trees.isPristine;
    record(isRecorded ? Rank.Written : Rank.Server);
  }

  /** If a provider has brought no value, this device is the first. */
  function noteProvider(): void {
    hasProvider = true;
    if (trees.isEmpty) begin(current());
  }

  function onEnd(transaction: Y.Transaction): void {
    trees.types.invalidate([transaction]);
    if (transaction.origin === trees) return;
    for (const collection of transfer.collections.values()) collection?.note(transaction);
    const changed: Map<unknown, unknown> = transaction.changedParentTypes;
    const job = changed.has(trees.root) ? takeUpdate : transaction.local ? undefined : noteProvider;
    if (job || waitingFor) binding.run(() => send([], job));
  }

  function unbind(): void {
    if (isStopped) return;
    isStopped = true;
    unmark();
    binding.run(stop);
  }

  function stop(): void {
    if (waitingFor && doc._transaction)
      return doc.once('afterAllTransactions', () => binding.run(stop));
    doc.off('afterTransaction', onEnd);
    doc.off('destroy', unbind);
    if (!isStarted) return;
    // Writes that have reached this document must not be sent again to the next one.
    if (hasPeer || hasProvider) record(Rank.Written);
    if (!trees.isEmpty) leaveRoom(own, room);
    binding.stop();
  }

  doc.on('afterTransaction', onEnd);
  doc.on('destroy', unbind);
  binding.run(() => {
    let wasReset: boolean;
    try {
      wasReset = enterRoom(store, own, room);
    } catch (error) {
      unbind();
      return fail('holds the value of another Yjs document, and cannot be reset', error);
    }
    isStarted = true;
    transfer.takeDefaults();
    binding.start();
    if (wasReset) record(Rank.Written);
    send([]);
  });
  return unbind;
}

function isLoad({ origin }: Change): boolean {
  return origin === 'storage' || origin === 'server';
}
