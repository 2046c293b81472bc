// The client does all the retrying, by saying hello: the answer shows what either side has missed.
// So a server keeps no timers, and no lost message goes unnoticed for long.

import { messageOf } from '../../data/message-of';
import { Calls } from './calls';
import { Channel, type RemoteOptions } from './channel';
import {
  SERVER_FIELDS,
  type ClientBody,
  type Envelope,
  type Served,
  type ServerBody,
  type State,
} from './messages';
import { ServedCopy } from './served-copy';

/** Between hellos, while something is outstanding and while nothing is. */
const RETRY_MS = 1000;
const IDLE_MS = 5000;
/** A server that is silent for this long counts as gone. */
const GIVE_UP_MS = 30_000;

interface Connection {
  server: string;
  session: string;
  copy: ServedCopy;
}

export class Client {
  private readonly channel: Channel<ServerBody, ClientBody>;
  private readonly calls: Calls;
  private connection: Connection | undefined;
  private hellos = 0;
  /** Answers to this hello and earlier ones may be from a server that has been replaced since. */
  private lastOutdatedHello = 0;
  /** Summed from the timer's delays, not the clock, so that a page's sleep does not count. */
  private silence = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private delay = 0;
  private lastProblem: string | undefined;

  constructor(
    name: string,
    private readonly timeout: number,
    options: RemoteOptions,
    private readonly show: (served: Served) => void,
  ) {
    this.channel = new Channel(name, options);
    this.calls = new Calls({
      name,
      timeout,
      send: (call) => {
        const { server, session } = this.connection!;
        this.channel.send({ ...call, session }, server);
        return this.hellos;
      },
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

  call(action: string, args: unknown[]): Promise<unknown> {
    const result = this.calls.make(action, args);
    this.#pollSooner();
    return result;
  }

  report(error: Error): void {
    this.channel.report(error);
  }

  #receive(message: ServerBody & Envelope): void {
    try {
      this.#handle(message);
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
    if (message.type === 'state') this.#connectIfNew(message, from);
    const { connection, calls } = this;
    if (connection?.server !== from) return;
    if (message.type === 'stop') {
      this.#disconnect('before its server stopped');
      return this.#hello();
    }
    if (message.type === 'state' && message.session !== connection.session) return;

    const { copy } = connection;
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
      if (copy.revision !== revision) calls.onRevision(copy.revision);
      this.show(copy.served);
    }
  }

  #connectIfNew({ count, session, revision, value }: State, server: string): void {
    const { connection } = this;
    if (session === connection?.session || value === undefined || count <= this.lastOutdatedHello)
      return;
    const copy = new ServedCopy(revision, value, connection?.copy.served);
    this.calls.abandonAll('before its server restarted');
    this.connection = { server, session, copy };
    this.lastOutdatedHello = this.hellos;
  }

  #disconnect(reason: string): void {
    this.calls.abandonAll(reason);
    this.connection = undefined;
    this.lastOutdatedHello = this.hellos;
    this.show({});
  }

  /** Without `to`, any server on the transport may answer. */
  #hello(to?: string): void {
    const { connection, calls } = this;
    // Leaving the session out asks for the whole value.
    const isCurrent = connection && !connection.copy.isBehind;
    this.#schedule();
    this.channel.send(
      {
        type: 'hello',
        count: ++this.hellos,
        ...(isCurrent && { session: connection.session }),
        floor: calls.floor,
        pending: calls.unanswered(),
      },
      to,
    );
  }

  #nextDelay(): number {
    const { connection, calls, silence } = this;
    if (calls.size) return Math.min(RETRY_MS, Math.max(this.timeout / 4, 10));
    if (connection && !connection.copy.isBehind) return IDLE_MS;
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
    if (this.connection && this.silence >= GIVE_UP_MS) this.#disconnect('from a silent server');
    // A server that answers is kept. Once it has missed a hello, another may take its place.
    const to = this.silence ? undefined : this.connection?.server;
    this.silence += this.delay;
    this.#hello(to);
  }
}
