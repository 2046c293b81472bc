import { decode, encode } from '../../codec/codec';
import { contractError, type ContractEntry } from '../entry';
import { requireEntry } from '../install';
import type { Contract } from '../types';
import { batch } from '../../runtime/graph/flush';
import { untilAborted } from '../../runtime/signal';
import { Channel, checkOptions, failure, type RemoteOptions } from './channel';
import {
  checkArgsLength,
  CLIENT_FIELDS,
  malformed,
  type Call,
  type ClientBody,
  type Envelope,
  type Hello,
  type Result,
  type ServerBody,
} from './messages';
import { startPublisher, type Publisher } from './publisher';
import { Sessions, type Session } from './sessions';

export interface ServeOptions<Actions = unknown> extends RemoteOptions {
  /** The actions that the other side may call. Without a list, all of the owner's. */
  actions?: readonly (keyof Actions & string)[] | undefined;
}

type AnyActions = Record<string, (...args: unknown[]) => unknown>;
type Outcome = Pick<Result, 'value' | 'error'>;

/**
 * Offers a contract to an iframe, a worker or the clients of a server. They can read its value and
 * call its actions, and nothing else. Returns the function that stops serving.
 *
 * @example
 * serveContract(cart, { transport: frameTransport(widget, { origin }), actions: ['add'] });
 */
export function serveContract<T, Actions>(
  contract: Contract<T, Actions>,
  options: ServeOptions<NoInfer<Actions>>,
): () => void {
  const entry = requireEntry(contract, 'serveContract');
  checkOptions(entry.name, 'serveContract', options);
  if (options.actions !== undefined && !Array.isArray(options.actions)) {
    throw contractError(entry.name, "takes the served actions as a list. Write actions: ['add'].");
  }
  return untilAborted(options.signal, () => {
    const server = new Server(contract as Contract<T, AnyActions>, entry, options);
    return () => server.stop();
  });
}

class Server {
  private readonly channel: Channel<ClientBody, ServerBody>;
  private readonly sessions = new Sessions();
  private readonly listed: Set<string> | undefined;
  private publisher!: Publisher;

  constructor(
    private readonly contract: Contract<unknown, AnyActions>,
    private readonly entry: ContractEntry,
    options: RemoteOptions & { actions?: readonly string[] | undefined },
  ) {
    const channel = (this.channel = new Channel(entry.name, options));
    this.listed = options.actions && new Set(options.actions);
    batch(() => {
      const isOpen = channel.open({
        reads: CLIENT_FIELDS,
        receive: (message) => this.#receive(message),
        greet: () => channel.send({ type: 'announce' }),
      });
      if (!isOpen) return;
      this.publisher = startPublisher(
        contract,
        entry,
        (change) => this.sessions.size && channel.send(change),
        (error) => channel.report(error),
      );
    });
  }

  stop(): void {
    const { channel } = this;
    // What this batch wrote is the clients' last value.
    channel.run(() => {
      this.publisher.stop();
      channel.close({ type: 'stop' });
    });
  }

  #receive(message: ClientBody & Envelope): void {
    const { from: client } = message;
    if (message.type === 'leave') return this.sessions.close(client);
    if (message.type === 'hello') return this.#answer(message, client);
    const session = this.sessions.find(client);
    if (session?.id !== message.session) return this.channel.send({ type: 'announce' }, client);
    session.add(message);
    this.#startNext(session, client);
  }

  #answer(hello: Hello, client: string): void {
    const { channel, publisher } = this;
    const session = this.sessions.open(client);
    const { results } = session;
    session.forgetBelow(hello.floor);
    this.#startNext(session, client);
    const pending = [...new Set(hello.pending)];
    channel.send(
      {
        type: 'state',
        count: hello.count,
        session: session.id,
        revision: publisher.revision(),
        missing: pending.filter((id) => session.lacks(id)),
        running: pending.filter((id) => results.has(id) && !results.get(id)),
        ...(hello.session !== session.id && { value: publisher.whole() }),
      },
      client,
    );
    for (const id of pending) {
      const result = results.get(id);
      if (result) channel.send(result, client);
    }
  }

  #startNext(session: Session, client: string): void {
    const call = session.takeNext();
    if (!call) return;
    const finish = (outcome: Outcome): void =>
      this.channel.run(() => {
        const problem = this.publisher.publish();
        const result: Result = {
          type: 'result',
          id: call.id,
          revision: this.publisher.revision(),
          ...(problem && !outcome.error ? this.#failedToAnswer(call, problem) : outcome),
        };
        if (!session.results.has(call.id)) return;
        session.results.set(call.id, result);
        this.channel.send(result, client);
      });
    void this.#perform(call).then(finish);
    // As on the page, subscribers hear of each call before the next one runs.
    this.channel.run(() => this.#startNext(session, client));
  }

  async #perform(call: Call): Promise<Outcome> {
    let result: unknown;
    try {
      result = await this.#prepareCall(call)();
    } catch (error) {
      return describe(error);
    }
    try {
      return { value: encode(result) };
    } catch (error) {
      const problem = failure(this.entry.name, `cannot send the result of "${call.action}"`, error);
      this.channel.report(problem);
      return this.#failedToAnswer(call, problem);
    }
  }

  /** Returns the function that makes the call, or reports and throws the reason for refusing it. */
  #prepareCall({ action, args }: Call): () => unknown {
    const { contract, entry, listed } = this;
    try {
      const isServed = listed?.has(action) !== false && entry.provider?.has(action) !== false;
      const run = isServed && contract.actions[action];
      if (!run) throw new Error('no such action is served. The owner must have it, and list it.');
      checkArgsLength(args);
      const values = decode(args);
      if (!Array.isArray(values) || values.length > args.length) throw malformed('args');
      return () => run(...values);
    } catch (error) {
      const refusal = failure(entry.name, `refused a call of "${action}"`, error);
      this.channel.report(refusal);
      throw refusal;
    }
  }

  #failedToAnswer({ action }: Call, problem: Error): Outcome {
    return describe(failure(this.entry.name, `ran "${action}", but could not answer`, problem));
  }
}

/** An error's stack, cause and other fields may hold the owner's secrets, so they stay here. */
function describe(error: unknown): Outcome {
  const { name, message } = Object(error) as Partial<Error>;
  const text = typeof error === 'object' ? 'The action failed.' : String(error);
  return {
    error: {
      name: typeof name === 'string' ? name : 'Error',
      message: typeof message === 'string' ? message : text,
    },
  };
}
