import { isThenable } from '../data/kind';
import { messageOf } from '../data/message-of';
import { isObject, type Dictionary } from '../data/plain';
import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { storeError } from '../runtime/graph/node';
import { inScope, report, resolve, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode, SyncLink } from '../runtime/protocol';
import { isAborted, stopOnAbort, type SignalOptions } from '../runtime/signal';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { refuseLens } from '../runtime/store/views';
import { claimBroadcast } from './broadcasts';
import { forgetFormerPeers } from './former-peers';
import { Hub } from './hub';
import { checkBody, checkEnvelope, FORMAT, isVersion, type Envelope } from './messages';
import { markSyncedExceptOnReturn } from './page-cache';
import { collectionPathsOf } from './shared-form';
import { peerOf } from './stamps';
import { isBroadcast, type Transport } from './transports';

export interface SyncOptions extends SignalOptions {
  /** Peers that give the same name share the value. */
  name: string;
  transport: Transport;
  /** Change it when the value's shape changes: peers on another version are ignored. Default 0. */
  version?: number | string;
  /** Takes this sync's errors, in place of `onStoreError`. */
  onError?: (error: Error) => void;
}

export interface Sync {
  /** Resolves once the store has a peer's state, or no peer has answered in 300 ms. Never rejects. */
  ready: Promise<void>;
  /** Disconnects. The store keeps its value. */
  stop(): void;
}

const READY_WAIT_MS = 300;

/**
 * Keeps a store the same in several tabs, iframes or workers. Writes to different paths all survive,
 * and writes to one path end the same everywhere. A store that is synced more than once relays.
 *
 * @example
 * const { ready, stop } = sync(cart, { name: 'cart', transport: broadcastTransport() });
 */
export function sync<T>(store: Writable<T>, options: SyncOptions): Sync {
  const own = requireWritableNode(store, 'sync') as GraphNode;
  refuseLens(own, 'sync');
  checkOptions(own, options);
  if (isAborted(options.signal)) return { ready: Promise.resolve(), stop() {} };
  const { name, transport, version = 0, onError = report } = options;
  const node = resolve(own);
  const collections = collectionPathsOf(own);
  const ignoredPeers = new Set<string>();
  let isStopped = false;
  let hasJoined = false;
  let isSending = false;
  let resolveReady: () => void;
  const ready = new Promise<void>((resolved) => (resolveReady = resolved));

  /** No job starts inside another, or inside a transaction that may yet fail. */
  const run = (job: () => void): void =>
    inScope(node.scope, () => batch(() => afterBatch(job)), undefined);

  const fail = (problem: string, cause?: unknown): void => {
    const detail = cause === undefined ? '' : `: ${messageOf(cause)}`;
    const error = storeError({ name: own.name ?? name }, problem + detail);
    if (cause !== undefined) error.cause = cause;
    // The handler may write to the store, so it waits for the job that failed.
    run(() => onError(error));
  };

  const failToSend = (error: unknown): void =>
    fail('could not reach its peers. Check its transport', error);

  const link: SyncLink = {
    name,
    send(body, from) {
      const envelope: Envelope = { crosstore: 'sync', format: FORMAT, name, version, from };
      if (collections.length) envelope.collections = collections;
      isSending = true;
      try {
        const result: unknown = connection!.send({ ...body, ...envelope });
        if (isThenable(result)) result.then(undefined, failToSend);
      } catch (error) {
        failToSend(error);
      }
      isSending = false;
    },
    report: fail,
    caughtUp() {
      clearTimeout(timer);
      node.hub?.noteReady?.();
      resolveReady();
    },
  };

  const mismatchOf = (theirs: Envelope): string | undefined => {
    const reload = 'Reload the older of the two.';
    if (theirs.format !== FORMAT) {
      return `on message format ${theirs.format}, as this page has ${FORMAT}. ${reload}`;
    }
    if (theirs.version !== version) {
      return `on version ${JSON.stringify(theirs.version)}, as this page has ${JSON.stringify(version)}. ${reload}`;
    }
    if (JSON.stringify(theirs.collections ?? []) !== JSON.stringify(collections)) {
      return 'whose store has another shape. Where one has a collection, give the other one too.';
    }
  };

  const ignorePeer = ({ from, type, to }: Dictionary & Envelope, mismatch: string): void => {
    const peer = peerOf(from);
    if (ignoredPeers.has(peer)) return;
    ignoredPeers.add(peer);
    fail(`ignores a peer ${mismatch}`);
    // So that the other side can report it too.
    if (type === 'hello' && !to) node.hub!.greet(link, from);
  };

  const receive = (message: Dictionary): void => {
    try {
      checkEnvelope(message);
      const mismatch = mismatchOf(message);
      if (mismatch) return ignorePeer(message, mismatch);
      checkBody(message);
      node.hub!.receive(link, message, message.from);
    } catch (error) {
      fail('ignored a message from a peer', error);
    }
  };

  const whileRunning = (job: () => void): void => run(() => isStopped || job());

  const join = (): void => {
    if (!connection) return;
    (node.hub ??= new Hub(store as Writable<unknown>)).join(link);
    hasJoined = true;
  };

  const leave = (): void => {
    node.hub!.leave(link);
    connection!.close();
  };

  forgetFormerPeers(store, name);

  // Connecting within the batch holds back what a transport delivers at once.
  let connection: ReturnType<Transport['connect']>;
  let unmark: () => void;
  let release: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  batch(() => {
    run(join);
    connection = transport.connect({
      name,
      receive(message) {
        if (isOurs(message, name)) whileRunning(() => receive(message));
      },
      reconnected: () => whileRunning(() => node.hub!.greet(link)),
    });
    if (!connection) return resolveReady();
    try {
      if (isBroadcast(transport)) release = claimBroadcast(own, name);
    } catch (error) {
      connection.close();
      connection = undefined;
      isStopped = true;
      fail('was not synced', error);
      return resolveReady();
    }
    unmark = markSyncedExceptOnReturn(own, () => node.hub!.noteReturn());
    timer = setTimeout(link.caughtUp, READY_WAIT_MS);
  });

  return {
    ready,
    stop: stopOnAbort(options.signal, () => {
      if (isStopped || !connection) return;
      isStopped = true;
      unmark();
      release?.();
      link.caughtUp();
      // At once where that is safe, even in a batch: a reset that follows must not reach the peers.
      if (!hasJoined || isSending || runtime.journal) run(leave);
      else inScope(node.scope, batch, () => untrack(leave));
    }),
  };
}

function isOurs(message: unknown, name: string): message is Dictionary {
  const envelope = message as Partial<Envelope>;
  return isObject(message) && envelope.crosstore === 'sync' && envelope.name === name;
}

function checkOptions(own: GraphNode, options: SyncOptions | undefined): void {
  const { name, transport, version = 0 } = options ?? {};
  if (typeof name !== 'string' || !name || typeof transport?.connect !== 'function') {
    throw storeError(
      own,
      "needs a name and a transport. Write sync(store, { name: 'cart', transport: broadcastTransport() }).",
    );
  }
  if (!isVersion(version)) {
    throw storeError(own, `cannot sync at version ${String(version)}. Give a number or a string.`);
  }
}
