import { isThenable } from '../data/kind';
import { messageOf } from '../data/message-of';
import { isObject, type Dictionary } from '../data/plain';
import { createAuthor } from '../replica/stamps';
import { afterBatch } from '../runtime/graph/after-batch';
import { batch } from '../runtime/graph/flush';
import { storeError } from '../runtime/graph/node';
import { inScope, report, resolve, runtime, untrack } from '../runtime/graph/runtime';
import type { GraphNode } from '../runtime/protocol';
import { isAborted, stopOnAbort, type SignalOptions } from '../runtime/signal';
import { requireWritableNode } from '../runtime/store/handle';
import type { Writable } from '../runtime/store/types';
import { refuseLens } from '../runtime/store/views';
import { partsOf } from '../writes/parts';
import { Exchange } from './exchange';
import { checkBody, checkEnvelope, FORMAT, isVersion, type Body, type Envelope } from './messages';
import type { Transport } from './transports';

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
  const definition = requireWritableNode(store, 'sync') as GraphNode;
  refuseLens(definition, 'sync');
  checkOptions(definition, options);
  if (isAborted(options.signal)) return { ready: Promise.resolve(), stop() {} };
  const { name, transport, version = 0, onError = report } = options;
  const { scope } = resolve(definition);
  const from = createAuthor();
  const lists = partsOf(definition).filter(({ node }) => node.keyOf);
  const collections = lists.map(({ at }) => at.join('.')).sort();
  const envelope: Envelope = {
    crosstore: 'sync',
    format: FORMAT,
    name,
    version,
    from,
    collections,
  };
  const ignoredPeers = new Set<string>();
  let connection: ReturnType<Transport['connect']>;
  let exchange: Exchange | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;
  let isSending = false;
  let resolveReady: () => void;
  const ready = new Promise<void>((resolved) => (resolveReady = resolved));

  /** No job starts inside another, or inside a transaction that may yet fail. */
  const run = (job: () => void): void =>
    inScope(scope, () => batch(() => afterBatch(() => untrack(job))), undefined);
  const whileRunning = (job: () => void): void => run(() => isStopped || job());

  function fail(problem: string, cause?: unknown): void {
    const detail = cause === undefined ? '' : `: ${messageOf(cause)}`;
    const error = storeError({ name: definition.name ?? name }, problem + detail);
    if (cause !== undefined) error.cause = cause;
    // The handler may write to the store, so it waits for the job that failed.
    run(() => onError(error));
  }

  function send(body: Body): void {
    const failToSend = (error: unknown): void =>
      fail('could not reach its peers. Check its transport', error);
    isSending = true;
    try {
      const result: unknown = connection!.send({ ...envelope, ...body });
      if (isThenable(result)) result.then(undefined, failToSend);
    } catch (error) {
      failToSend(error);
    }
    isSending = false;
  }

  function receive(message: Dictionary): void {
    try {
      checkEnvelope(message);
      // Format 1 puts the time before the peer's id.
      const peer = message.from.slice(message.from.indexOf('@') + 1);
      if (peer === from || ignoredPeers.has(peer)) return;
      const mismatch = mismatchOf(envelope, message);
      if (mismatch) {
        ignoredPeers.add(peer);
        fail(`ignores a peer ${mismatch}`);
        // So that the other side can report it too.
        if (message.type === 'hello') exchange!.greet();
        return;
      }
      checkBody(message);
      exchange!.receive(message, message.from);
    } catch (error) {
      fail('ignored a message from a peer', error);
    }
  }

  function caughtUp(): void {
    clearTimeout(timer);
    exchange?.carrier.endWait();
    resolveReady();
  }

  function join(): void {
    exchange = new Exchange(store as Writable<unknown>, { name, send, report: fail, caughtUp });
    whileRunning(() => exchange!.greet());
  }

  function leave(): void {
    exchange!.stop();
    connection!.close();
  }

  // Connecting within the batch holds back what a transport delivers at once.
  batch(() => {
    connection = transport.connect({
      name,
      receive: (message) => void (isOurs(message, name) && whileRunning(() => receive(message))),
      reconnected: () => whileRunning(() => exchange!.greet()),
    });
    if (!connection) return resolveReady();
    untrack(join);
    timer = setTimeout(caughtUp, READY_WAIT_MS);
  });

  return {
    ready,
    stop: stopOnAbort(options.signal, () => {
      if (isStopped || !connection) return;
      isStopped = true;
      caughtUp();
      // At once where that is safe, even in a batch: a reset that follows must not reach the peers.
      if (isSending || runtime.journal) run(leave);
      else inScope(scope, batch, () => untrack(leave));
    }),
  };
}

function mismatchOf(ours: Envelope, theirs: Envelope): string | undefined {
  const reload = 'Reload the older of the two.';
  if (theirs.format !== ours.format) {
    return `on message format ${theirs.format}, as this page has ${ours.format}. ${reload}`;
  }
  if (theirs.version !== ours.version) {
    return `on version ${JSON.stringify(theirs.version)}, as this page has ${JSON.stringify(ours.version)}. ${reload}`;
  }
  if (JSON.stringify(theirs.collections) !== JSON.stringify(ours.collections)) {
    return 'whose store has another shape. Where one has a collection, give the other one too.';
  }
}

function isOurs(message: unknown, name: string): message is Dictionary {
  const envelope = message as Partial<Envelope>;
  return isObject(message) && envelope.crosstore === 'sync' && envelope.name === name;
}

function checkOptions(definition: GraphNode, options: SyncOptions | undefined): void {
  const { name, transport, version = 0 } = options ?? {};
  if (typeof name !== 'string' || !name || typeof transport?.connect !== 'function') {
    throw storeError(
      definition,
      "needs a name and a transport. Write sync(store, { name: 'cart', transport: broadcastTransport() }).",
    );
  }
  if (!isVersion(version)) {
    throw storeError(
      definition,
      `cannot sync at version ${String(version)}. Give a number or a string.`,
    );
  }
}
