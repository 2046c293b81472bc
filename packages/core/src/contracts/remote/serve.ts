import { decode, encode } from '../../codec/codec';
import type { Dictionary } from '../../data/plain';
import { contractError, type Caller } from '../entry';
import { requireCaller } from '../install';
import type { Contract } from '../types';
import { batch } from '../../runtime/graph/flush';
import { untilAborted } from '../../runtime/signal';
import { findNode } from '../../runtime/store/handle';
import { Channel, checkOptions, failure, type RemoteOptions } from './channel';
import { checkArgsLength, CLIENT_FIELDS, malformed } from './messages';
import type { Call, ClientBody, Envelope, Hello, Result, ServerBody } from './messages';
import { Publisher } from './publisher';
import { Sessions, type Session } from './sessions';

export interface ServeOptions<Actions = unknown> extends RemoteOptions {
  /** The actions that the other side may call. `'all'` includes those added later. Default: none. */
  actions?: readonly (keyof Actions & string)[] | 'all' | undefined;
}

type AnyActions = Record<string, (...args: unknown[]) => unknown>;
type Outcome = Pick<Result, 'value' | 'error'>;

/**
 * Offers a contract to an iframe, a worker or the clients of a server. They can read its value and
 * call the listed actions, and nothing else. Returns the function that stops serving.
 *
 * @example
 * serveContract(cart, { transport: frameTransport(widget, { origin }), actions: ['add'] });
 */
export function serveContract<T, Actions>(
  contract: Contract<T, Actions>,
  options: ServeOptions<NoInfer<Actions>>,
): () => void {
  const caller = requireCaller(contract, 'serveContract');
  const { name } = caller.entry;
  checkOptions(name, 'serveContract', options);
  const { actions = [] } = options;
  if (actions !== 'all' && !Array.isArray(actions)) {
    throw contractError(name, "takes the served actions as a list. Write actions: ['add'].");
  }
  const listed = actions === 'all' ? undefined : new Set<string>(actions);
  return untilAborted(options.signal, () => {
    const server = new Server(contract as Contract<T, AnyActions>, caller, listed, options);
    return () => server.stop();
  });
}

class Server {
  private readonly channel: Channel<ClientBody, ServerBody>;
  private readonly sessions = new Sessions();
  private publisher!: Publisher;
  private unlisten!: () => void;

  constructor(
    private readonly contract: Contract<unknown, AnyActions>,
    private readonly caller: Caller,
    private readonly listed: Set<string> | undefined,
    options: RemoteOptions,
  ) {
    const channel = (this.channel = new Channel(caller.entry.name, options));
    batch(() => {
      // This runs once the channel is open, and before anything that it receives.
      channel.run(() => {
        this.publisher = Publisher.of(findNode(contract)!, caller);
        this.unlisten = this.publisher.listen({
          options,
          send: (change) => this.sessions.size && channel.send(change),
          report: (error) => channel.report(error),
        });
      });
      channel.open({
        reads: CLIENT_FIELDS,
        receive: (message) => this.#receive(message),
        greet: () => channel.send({ type: 'announce' }),
      });
    });
  }

  stop(): void {
    // What this batch wrote is the clients' last value.
    this.channel.run(() => {
      this.unlisten();
      this.channel.close({ type: 'stop' });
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

  /** Hellos keep coming while a long message is on a slow link, so only a missed one is sent again. */
  #answer(hello: Hello, client: string): void {
    const { count, heard = Infinity } = hello;
    const session = this.sessions.open(client);
    const pending = [...new Set(hello.pending)];
    session.forgetBelow(hello.floor, pending);
    this.#startNext(session, client);
    session.answered = Math.max(session.answered, count);
    const needsValue = hello.session !== session.id && heard >= session.valueDueBy;
    if (needsValue) session.valueDueBy = count;

    const running = pending.filter(
      (id) => session.started.has(id) && !session.started.get(id)!.result,
    );
    for (const id of running) session.started.get(id)!.isLong = true;
    this.channel.send(
      {
        type: 'state',
        count,
        session: session.id,
        revision: this.publisher.revision,
        missing: pending.filter((id) => session.lacks(id)),
        running,
        ...(needsValue && { value: this.publisher.whole() }),
      },
      client,
    );
    for (const id of pending) {
      const { result, dueBy = 0 } = session.started.get(id) ?? {};
      if (result && heard >= dueBy) this.#sendResult(result, session, client);
    }
  }

  #sendResult(result: Result, session: Session, client: string): void {
    const call = session.started.get(result.id);
    if (!call) return;
    Object.assign(call, { result, dueBy: session.answered + 1 });
    this.channel.send(result, client);
  }

  #startNext(session: Session, client: string): void {
    const call = session.takeNext();
    if (!call) return;
    const finish = (outcome: Outcome): void =>
      this.channel.run(() => {
        const problem = this.publisher.publish();
        const answer = problem && !outcome.error ? this.#failedToAnswer(call, problem) : outcome;
        const { revision } = this.publisher;
        this.#sendResult({ type: 'result', id: call.id, revision, ...answer }, session, client);
      });
    void this.#perform(call).then(finish);
    // As on the page, subscribers hear of each call before the next one runs.
    this.channel.run(() => this.#startNext(session, client));
  }

  async #perform(call: Call): Promise<Outcome> {
    const { name } = this.channel;
    let result: unknown;
    try {
      result = await this.#prepareCall(call)();
    } catch (error) {
      return describe(error);
    }
    try {
      return { value: encode(result) };
    } catch (error) {
      const problem = failure(name, `cannot send the result of "${call.action}"`, error);
      this.channel.report(problem);
      return this.#failedToAnswer(call, problem);
    }
  }

  /** Returns the function that makes the call, or reports and throws the reason for refusing it. */
  #prepareCall({ action, args }: Call): () => unknown {
    const { contract, listed } = this;
    const { entry } = this.caller;
    const isServed = listed?.has(action) !== false && entry.provider?.has(action) !== false;
    const run = isServed && contract.actions[action];
    try {
      if (!run) {
        throw new Error(
          `no such action is served. The owner must have it, and serveContract() must list it: actions: ['${action}'].`,
        );
      }
      checkArgsLength(args);
      const values = decode(args);
      if (!Array.isArray(values) || values.length > args.length) throw malformed('args');
      return () => run(...values);
    } catch (error) {
      const fields = run ? {} : ({ code: 'no-action' } as const);
      const refusal = failure(entry.name, `refused a call of "${action}"`, error, fields);
      this.channel.report(refusal);
      throw refusal;
    }
  }

  #failedToAnswer({ action }: Call, problem: Error): Outcome {
    const text = `ran "${action}", but could not answer`;
    return describe(failure(this.channel.name, text, problem, { code: 'may-have-run' }));
  }
}

/** An error's stack, cause and other fields may hold the owner's secrets, so they stay here. */
function describe(error: unknown): Outcome {
  const { name, message, code } = Object(error) as Dictionary;
  const text = typeof error === 'object' ? 'The action failed.' : String(error);
  return {
    error: {
      name: typeof name === 'string' ? name : 'Error',
      message: typeof message === 'string' ? message : text,
      ...((typeof code === 'string' || Number.isFinite(code)) && { code }),
    },
  };
}
