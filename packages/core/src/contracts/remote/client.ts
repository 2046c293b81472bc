// The client does all the retrying, by saying hello: the answer shows what either side has missed.
// So a server keeps no timers, and no lost message goes unnoticed for long.

import { messageOf } from '../../data/message-of';
import { inScope } from '../../runtime/graph/runtime';
import type { Caller } from '../entry';
import { Calls } from './calls';
import { Channel, type RemoteOptions } from './channel';
import { SERVER_FIELDS } from './messages';
import type { ClientBody, Envelope, ServerBody, State } from './messages';
import type { ServedCopy } from './served-copy';

/** Between hellos, while something is outstanding and while nothing is. */
const RETRY_MS = 1000;
const IDLE_MS = 5000;
/** A server that is silent for this long counts as gone. */
const GIVE_UP_MS = 30_000;

export class Client {
  readonly channel: Channel<ServerBody, ClientBody>;
  readonly calls: Calls;
  private connection: { server: string; session: string } | undefined;
  private hellos = 0;
  private heard = 0;
  /** The server fell silent. Its session is kept, since a long message may be on its way. */
  private isSuspended = false;
  /** Answers to this hello and earlier ones may be from a server that has been replaced since. */
  private lastOutdatedHello = 0;
  /** Summed from the timer's delays, not the clock, so that a page's sleep does not count. */
  private silence = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private delay = 0;
  private lastProblem: string | undefined;

  constructor(
    private readonly caller: Caller,
    options: RemoteOptions,
    private readonly copy: ServedCopy,
    /** Told whose value the copy has, if anybody's, whenever that or the value may have changed. */
    private readonly show: (owner: string | undefined) => void,
  ) {
    this.channel = new Channel(caller.entry.name, options);
    this.calls = new Calls(caller.entry.name, caller.timeout, (call) => {
      const { server, session } = this.connection!;
      this.channel.send({ ...call, session }, server);
      this.#pollSooner();
      return this.hellos;
    });
  }

  open(): boolean {
    return this.channel.open({
      reads: SERVER_FIELDS,
      receive: (message) => this.#receive(message),
      greet: () => this.#hello(),
    });
  }

  stop(): void {
    clearTimeout(this.timer);
    this.channel.close({ type: 'leave' }, this.connection?.server);
    this.#disconnect('before it was disconnected');
  }

  #receive(message: ServerBody & Envelope): void {
    try {
      // The copy is the same for all scopes.
      inScope(undefined, () => this.#handle(message), undefined);
    } catch (error) {
      // A value that cannot be read here comes again with each hello.
      const problem = messageOf(error);
      const isRepeat = problem === this.lastProblem;
      this.lastProblem = problem;
      if (!isRepeat || message.type !== 'state') throw error;
    }
  }

  #handle(message: ServerBody & Envelope): void {
    const { from } = message;
    if (message.type === 'announce') return this.#hello(from);
    if (message.type === 'state') this.#noteState(message, from);
    const { connection, calls, copy } = this;
    if (connection?.server !== from) return;
    if (message.type === 'stop') {
      this.#disconnect('before its server stopped');
      return this.#hello();
    }
    if (message.type === 'state' && message.session !== connection.session) return;

    const { revision } = copy;
    this.silence = 0;
    copy.expect(message.revision);
    try {
      if (message.type === 'change') copy.change(message);
      else if (message.type === 'result') calls.onResult(message, revision);
      else {
        calls.onState(message);
        if (message.value !== undefined) copy.replace(message.revision, message.value);
      }
    } finally {
      if (copy.isBehind) this.#pollSooner();
      else this.isSuspended = false;
      if (copy.revision !== revision) calls.onRevision(copy.revision);
      if (!this.isSuspended) this.show(copy.owner);
    }
  }

  /** Connects to its sender, if the session is a new one. */
  #noteState({ count, session, revision, value }: State, server: string): void {
    this.heard = Math.max(this.heard, count);
    const isNew = session !== this.connection?.session && count > this.lastOutdatedHello;
    if (!isNew || value === undefined) return;
    this.copy.restart(revision, value);
    this.calls.abandonAll('before its server restarted');
    this.connection = { server, session };
    this.lastOutdatedHello = this.hellos;
  }

  #suspend(reason: string): void {
    this.calls.abandonAll(reason);
    this.isSuspended = true;
    this.show(undefined);
  }

  #disconnect(reason: string): void {
    this.connection = undefined;
    this.lastOutdatedHello = this.hellos;
    this.#suspend(reason);
  }

  /** Without `to`, any server on the transport may answer. */
  #hello(to?: string): void {
    const { connection, calls } = this;
    // Leaving the session out asks for the whole value.
    const isCurrent = connection && !this.copy.isBehind;
    this.#schedule();
    this.channel.send(
      {
        type: 'hello',
        count: ++this.hellos,
        ...(isCurrent && { session: connection.session }),
        heard: this.heard,
        floor: calls.floor,
        pending: calls.unanswered(),
      },
      to,
    );
  }

  #nextDelay(): number {
    const { connection, calls, silence } = this;
    if (!calls.isEmpty) return Math.min(RETRY_MS, Math.max(this.caller.timeout / 4, 10));
    if (connection && !this.copy.isBehind) return IDLE_MS;
    return Math.min(RETRY_MS + silence, IDLE_MS);
  }

  #pollSooner(): void {
    if (this.#nextDelay() < this.delay) this.#schedule();
  }

  #schedule(): void {
    clearTimeout(this.timer);
    this.delay = this.#nextDelay();
    this.timer = setTimeout(() => this.channel.run(() => this.#poll()), this.delay);
    // In Node, an idle connection does not keep the process alive.
    (this.timer as { unref?(): void }).unref?.();
  }

  #poll(): void {
    if (this.silence >= GIVE_UP_MS) this.#suspend('from a silent server');
    // A server that answers is kept. Once it has missed a hello, another may take its place.
    const to = this.silence ? undefined : this.connection?.server;
    this.silence += this.delay;
    this.#hello(to);
  }
}
