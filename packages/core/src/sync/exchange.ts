import { hash } from '../codec/fingerprint';
import { formatPath } from '../data/path';
import { Carrier } from '../replica/carrier';
import type { Entry } from '../replica/entries';
import { writeStamp } from '../replica/stamps';
import { afterBatch } from '../runtime/graph/after-batch';
import { onRollback } from '../runtime/graph/journal';
import type { Writable } from '../runtime/store/types';
import {
  decodeEntries,
  digestOf,
  type Body,
  type Change,
  type Hello,
  type State,
} from './messages';
import { encodeSendable, isUnsendable } from './sendable';

export interface Link {
  name: string;
  send(body: Body): void;
  /** `problem` goes after the store's name, and the message of `cause` after that. */
  report(problem: string, cause: unknown): void;
  caughtUp(): void;
}

const KEPT_HELLOS = 16;
const KEPT_SENDERS = 256;
/** Each answer may be a whole state, so a page asks once at a time. */
const ASK_AGAIN_MS = 1000;

/** Carries a store's entries to and from the peers on one transport. Call it within a batch. */
export class Exchange {
  readonly carrier: Carrier;
  #unsent: Entry[] = [];
  #sentCount = 0;
  /** The count of each sender's latest change. */
  readonly #counts = new Map<string, number>();
  #hellos: string[] = [];
  #lastHello: string | undefined;
  #asking: { timer: ReturnType<typeof setTimeout>; isDueAgain?: boolean } | undefined;
  readonly #reported = new Set<string>();

  constructor(
    store: Writable<unknown>,
    private readonly link: Link,
  ) {
    this.carrier = new Carrier(store, {
      syncName: link.name,
      onNews: (entries) => this.#queue(entries),
      onRefused: (error) => link.report('refused a change from a peer, and keeps its value', error),
      isLocal: isUnsendable,
    });
  }

  greet(): void {
    this.#flush();
    const id = (this.#lastHello = writeStamp(this.carrier.author));
    this.#noteHellos([id]);
    this.link.send({ type: 'hello', id, digest: digestOf(this.carrier.entries) });
  }

  /** Throws, with nothing changed, if the values in the message cannot be decoded. */
  receive(body: Body, from: string): void {
    if (body.type === 'hello') this.#onHello(body);
    else if (body.type === 'state') this.#onState(body);
    else this.#onChange(body, from);
  }

  stop(): void {
    this.#flush();
    clearTimeout(this.#asking?.timer);
    this.carrier.stop();
  }

  #onHello({ id, digest }: Hello): void {
    this.#noteHellos([id]);
    this.#sendState(digest, id);
  }

  #onState({ to, digest, entries, seen, hellos }: State): void {
    this.#noteHellos(hellos);
    const theirs = decodeEntries(entries);
    const isAnswer = !!to && to === this.#lastHello;
    if (!isAnswer && !theirs.length) return;
    this.#take(theirs, seen, hash(hellos.join()) === this.#audience);
    this.link.caughtUp();
    if (!isAnswer) return;
    if (digest !== digestOf(this.carrier.entries)) this.#sendState(digest);
    this.#endAsking();
  }

  #onChange({ count, entries, audience }: Change, from: string): void {
    const counts = this.#counts;
    const last = counts.get(from) ?? 0;
    this.#take(decodeEntries(entries), [], audience === this.#audience);
    counts.delete(from);
    counts.set(from, Math.max(count, last));
    if (counts.size > KEPT_SENDERS) counts.delete(counts.keys().next().value!);
    if (count > last + 1) this.#ask();
  }

  /** If a peer said hello too late for a message, its sender may be gone: whoever got it passes it on. */
  #take(entries: Entry[], seen: State['seen'], hasReachedAll: boolean): void {
    const news = this.carrier.take(entries, seen);
    if (!hasReachedAll) this.#queue(news);
  }

  #ask(): void {
    if (this.#asking) return void (this.#asking.isDueAgain = true);
    const timer = setTimeout(() => this.carrier.binding.run(() => this.#endAsking()), ASK_AGAIN_MS);
    this.#asking = { timer };
    this.greet();
  }

  #endAsking(): void {
    const asking = this.#asking;
    clearTimeout(asking?.timer);
    this.#asking = undefined;
    if (asking?.isDueAgain) this.#ask();
  }

  #noteHellos(ids: string[]): void {
    this.#hellos = [...new Set([...this.#hellos, ...ids])].sort().slice(-KEPT_HELLOS);
  }

  get #audience(): string {
    return hash(this.#hellos.join());
  }

  /** A batch is one message, also where it wrote several parts of a combined store. */
  #queue(entries: Entry[]): void {
    const earlier = this.#unsent;
    onRollback(() => (this.#unsent = earlier));
    this.#unsent = earlier.concat(entries);
    if (!earlier.length) afterBatch(() => this.#flush());
  }

  #flush(): void {
    this.carrier.binding.drain();
    const unsent = this.#unsent;
    this.#unsent = [];
    const entries = unsent.length && this.#encode(unsent);
    if (!entries) return;
    this.link.send({ type: 'change', count: ++this.#sentCount, entries, audience: this.#audience });
  }

  #sendState(theirDigest: string, to?: string): void {
    const { entries: own, seen } = this.carrier;
    const digest = digestOf(own);
    const entries = this.#encode(digest === theirDigest ? [] : own);
    if (!entries) return;
    this.link.send({
      type: 'state',
      ...(to && { to }),
      digest,
      entries,
      seen,
      hellos: this.#hellos,
    });
  }

  #encode(entries: Entry[]): string | undefined {
    try {
      return encodeSendable(entries, (path, error) => {
        const problem = `cannot send ${formatPath(path)} to its peers`;
        if (!this.#reported.has(problem)) this.link.report(problem, error);
        this.#reported.add(problem);
      });
    } catch (error) {
      this.link.report('cannot send its value to its peers', error);
    }
  }
}
