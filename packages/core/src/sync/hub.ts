import { formatPath } from '../data/path';
import type { SyncHub, SyncLink } from '../runtime/protocol';
import type { Writable } from '../runtime/store/types';
import { decodeEdits, decodeState, encodeState } from './messages';
import type { Body, ChangeBody, HelloBody, StateBody } from './messages';
import { Newcomers } from './newcomers';
import type { StampedChange } from './replica';
import { StoreReplica } from './store-replica';
import { nextStamp, observe, peerOf, type Stamp } from './stamps';

interface LinkState {
  newcomers: Newcomers;
  /** When this peer asked for what it lacks, or 0 once answered. */
  askedAt: number;
  mustAskAgain: boolean;
}

interface Waiting {
  change: StampedChange;
  body: ChangeBody;
  link: SyncLink;
  from: Stamp;
}

/** The changes that may wait for an earlier one. A dropped one comes again with a state. */
const MAX_WAITING = 1000;
const ASK_AGAIN_MS = 1000;

/** The protocol, for all the syncs of one store in one scope. Other copies of the library call it. */
export class Hub implements SyncHub {
  private readonly links = new Map<SyncLink, LinkState>();
  private readonly waiting = new Map<Stamp, Waiting>();
  /** The names of all the links that it has had. */
  private readonly names = new Set<SyncLink['name']>();
  private readonly local: StoreReplica;

  constructor(store: Writable<unknown>) {
    const report: SyncLink['report'] = (problem, cause) =>
      this.links.forEach((_, link) => link.report(problem, cause));
    this.local = new StoreReplica(store, {
      send: (change) => this.links.forEach((_, link) => this.#send(link, change)),
      rebased: () => this.#sendState([...this.links.keys()]),
      unsendable: (path, error) => report(`cannot send ${formatPath(path)} to its peers`, error),
      refused: (error) => report('refused a change from a peer, and keeps its value', error),
    });
  }

  join(link: SyncLink): void {
    this.local.drain();
    this.names.add(link.name);
    this.links.set(link, { newcomers: new Newcomers(), askedAt: 0, mustAskAgain: false });
    if (this.links.size === 1) this.local.start();
    this.greet(link);
  }

  /** The replica stays, so that a later `sync` can tell this page's writes from its peers'. */
  leave(link: SyncLink): void {
    this.local.refresh();
    this.links.delete(link);
    if (this.links.size) return;
    this.local.stop();
    this.waiting.clear();
  }

  /** Says hello to all peers on the link, or answers one. */
  greet(link: SyncLink, to?: Stamp): void {
    this.local.refresh();
    this.#send(link, { type: 'hello', ...this.local.replica.summary(), ...(to && { to }) });
  }

  /** The page has come out of the back/forward cache. */
  noteReturn(): void {
    this.local.startUp.hasReturned = true;
  }

  noteReady(): void {
    this.local.startUp.earlyResets.stop();
  }

  formerNames(): ReadonlySet<SyncLink['name']> | undefined {
    return this.links.size ? undefined : this.names;
  }

  /** Throws, with nothing changed, if the values in the message cannot be decoded. */
  receive(link: SyncLink, body: Body, from: Stamp): void {
    if (!this.links.has(link) || peerOf(from) === this.local.replica.peer) return;
    this.local.refresh();
    observe(from);
    if (body.type === 'hello') this.#onHello(link, body, from);
    else if (body.type === 'state') this.#onState(link, body, from);
    else this.#onChange(link, body, from);
  }

  #onHello(link: SyncLink, hello: HelloBody, from: Stamp): void {
    const { replica } = this.local;
    const state = this.links.get(link)!;
    if (hello.to) state.newcomers.noteAnswer(from, hello.to);
    else state.newcomers.noteHello(from);
    if (hello.to && peerOf(hello.to) !== replica.peer) return;
    if (replica.isAheadOf(hello)) this.#sendState([link]);
    if (!hello.to) return this.greet(link, from);

    if (!replica.lacks(hello)) link.caughtUp();
    state.askedAt = 0;
    if (state.mustAskAgain && this.waiting.size) this.#ask(link);
  }

  #onState(link: SyncLink, body: StateBody, from: Stamp): void {
    const { local } = this;
    if (local.replica.lacks(body)) {
      const state = decodeState(body);
      local.receive(() => {
        local.replica.merge(state);
        this.#applyWaiting();
      }, true);
      this.#sendState(this.#relaysOf(link, from));
    }
    link.caughtUp();
  }

  #onChange(link: SyncLink, body: ChangeBody, from: Stamp): void {
    const { local, waiting } = this;
    if (local.replica.has(body.stamp) || waiting.has(body.stamp)) return;
    const change = { ...body, edits: decodeEdits(body.edits) };
    waiting.set(body.stamp, { change, body, link, from });
    if (local.replica.canApply(change)) return local.receive(() => this.#applyWaiting(), false);
    if (waiting.size > MAX_WAITING) waiting.delete(body.stamp);
    this.#ask(link);
  }

  #applyWaiting(): void {
    const { replica } = this.local;
    for (let size; size !== this.waiting.size;) {
      size = this.waiting.size;
      for (const [stamp, { change, body, link, from }] of this.waiting) {
        if (!replica.has(stamp)) {
          if (!replica.canApply(change)) continue;
          replica.apply(change);
          for (const relay of this.#relaysOf(link, from)) this.#send(relay, body);
        }
        this.waiting.delete(stamp);
      }
    }
  }

  /** Asks for missing changes, one request at a time, since each answer may be the whole state. */
  #ask(link: SyncLink): void {
    const state = this.links.get(link)!;
    state.mustAskAgain = Math.abs(Date.now() - state.askedAt) < ASK_AGAIN_MS;
    if (state.mustAskAgain) return;
    state.askedAt = Date.now();
    this.greet(link);
  }

  /** The links to relay on: the others, and the message's own if a peer there joined too late for it. */
  #relaysOf(source: SyncLink, sent: Stamp): SyncLink[] {
    return [...this.links]
      .filter(([link, { newcomers }]) => link !== source || newcomers.mayHaveMissed(sent))
      .map(([link]) => link);
  }

  #sendState(links: SyncLink[]): void {
    let body: StateBody | undefined;
    for (const link of links) {
      try {
        this.#send(link, (body ??= encodeState(this.local.replica.state())));
      } catch (error) {
        link.report('cannot send its state to a peer', error);
      }
    }
  }

  #send(link: SyncLink, body: Body): void {
    link.send(body, nextStamp(this.local.replica.peer));
  }
}
