import { isThenable } from '../../data/kind';
import { messageOf } from '../../data/message-of';
import { isObject, type Dictionary } from '../../data/plain';
import type { Transport, TransportConnection } from '../../runtime/transport';
import { contractError, type ErrorFields } from '../entry';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import { currentScope } from '../../runtime/graph/per-scope';
import { inScope, report } from '../../runtime/graph/runtime';
import type { SignalOptions } from '../../runtime/signal';
import {
  checkFields,
  CLIENT_FIELDS,
  FORMAT,
  isCount,
  isName,
  malformed,
  randomId,
  SERVER_FIELDS,
  type ClientBody,
  type Envelope,
  type ServerBody,
} from './messages';

export interface RemoteOptions extends SignalOptions {
  /** Any transport of `@crosstore/core/sync`, or one of your own. */
  transport: Transport;
  /** Takes this connection's errors, in place of `onStoreError`. */
  onError?: ((error: Error) => void) | undefined;
}

export interface Endpoint<Incoming> {
  /** The types of message that this side reads. */
  reads: typeof CLIENT_FIELDS | typeof SERVER_FIELDS;
  /** Gets well-formed messages only. What it throws is reported. */
  receive(message: Incoming & Envelope): void;
  /** The transport has opened, or messages may have been lost. */
  greet(): void;
}

export function checkOptions(name: string, feature: string, options: RemoteOptions): void {
  if (typeof options?.transport?.connect !== 'function') {
    throw contractError(
      name,
      `needs a transport. Write ${feature}(cart, { transport: portTransport(worker) }).`,
    );
  }
}

export function failure(
  name: string,
  problem: string,
  cause: unknown,
  fields?: ErrorFields,
): Error {
  return contractError(name, `${problem}: ${messageOf(cause)}`, { cause, ...fields });
}

/** One side's use of a transport: envelopes, checks and errors. */
export class Channel<Incoming, Outgoing extends ClientBody | ServerBody> {
  private readonly id = randomId();
  private readonly scope = currentScope();
  private connection: TransportConnection | undefined;
  private otherFormat: unknown;

  constructor(
    readonly name: string,
    readonly options: RemoteOptions,
  ) {}

  /** False where there can be no other side, as with `broadcastTransport` on a server. */
  open(endpoint: Endpoint<Incoming>): boolean {
    // The batch holds back what a transport delivers at once.
    return batch(() => {
      this.run(endpoint.greet);
      this.connection = this.options.transport.connect({
        name: this.name,
        receive: (message) => {
          if (this.#isForUs(message)) this.run(() => this.#receive(message, endpoint));
        },
        reconnected: () => this.run(endpoint.greet),
      });
      return !!this.connection;
    });
  }

  close(last: Outgoing, to?: string): void {
    const { connection } = this;
    if (!connection) return;
    this.send(last, to);
    this.connection = undefined;
    connection.close();
  }

  /** Runs `job` in this side's scope, unless it has closed: never inside another job or a transaction. */
  run(job: () => void): void {
    this.#defer(() => this.connection && job());
  }

  send(body: Outgoing, to?: string): void {
    const { name, id: from } = this;
    const message = { crosstore: 'remote', format: FORMAT, name, from, ...(to && { to }), ...body };
    const fail = (cause: unknown): void =>
      this.report(failure(name, 'could not send a message. Check its transport', cause));
    try {
      const result: unknown = this.connection?.send(message);
      if (isThenable(result)) result.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  }

  report(error: Error): void {
    const { onError } = this.options;
    this.#defer(() => (onError ? onError(error) : report(error, this)));
  }

  #defer(job: () => void): void {
    inScope(this.scope, () => batch(() => afterBatch(job)), undefined);
  }

  #isForUs(message: unknown): message is Dictionary {
    if (!isObject(message)) return false;
    const { crosstore, name, to = this.id } = message as Envelope;
    return crosstore === 'remote' && name === this.name && to === this.id;
  }

  #receive(message: Dictionary, endpoint: Endpoint<Incoming>): void {
    const { format, type } = message;
    try {
      checkFields(message, { format: isCount, from: isName, type: isName });
      if (format !== FORMAT) return this.#refuseOtherFormat(format, endpoint);
      const fields = { ...CLIENT_FIELDS, ...SERVER_FIELDS };
      if (!Object.hasOwn(fields, type as string)) throw malformed('type');
      // On a shared transport, each side also hears others of its own kind.
      if (!Object.hasOwn(endpoint.reads, type as string)) return;
      checkFields(message, fields[type as keyof typeof fields]);
      endpoint.receive(message as Incoming & Envelope);
    } catch (error) {
      this.report(failure(this.name, 'ignored a message', error));
    }
  }

  #refuseOtherFormat(format: unknown, endpoint: Endpoint<Incoming>): void {
    if (format === this.otherFormat) return;
    // Once, so that the other side can report it too.
    if (this.otherFormat === undefined) endpoint.greet();
    this.otherFormat = format;
    throw new Error(`it has format ${format}, and this side has ${FORMAT}. Update the older one.`);
  }
}
