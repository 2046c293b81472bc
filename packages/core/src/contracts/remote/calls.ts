// The client's calls, from when they are made until their effect has arrived.

import { decode, encode } from '../../codec/codec';
import { contractError } from '../entry';
import { failure } from './channel';
import {
  CALL_WINDOW,
  checkArgsLength,
  isName,
  malformed,
  type Call,
  type Result,
  type State,
} from './messages';

interface PendingCall extends Pick<Call, 'id' | 'action' | 'args'> {
  resolve(value: unknown): void;
  reject(error: unknown): void;
  /** How many hellos had been sent when it last was. Absent until it is sent. */
  sentAfter?: number;
  timer?: ReturnType<typeof setTimeout>;
  result?: Result;
}

interface CallsOptions {
  name: string;
  timeout: number;
  /** Returns the number of hellos sent so far. */
  send(call: Omit<Call, 'session'>): number;
}

export class Calls {
  /** By id, oldest first. */
  private readonly pending = new Map<number, PendingCall>();
  private nextId = 0;
  private nextToSend = 0;

  constructor(private readonly options: CallsOptions) {}

  get size(): number {
    return this.pending.size;
  }

  get floor(): number {
    return this.pending.keys().next().value ?? this.nextId;
  }

  unanswered(): number[] {
    const calls = [...this.pending.values()];
    return calls.filter(({ id, result }) => id < this.nextToSend && !result).map(({ id }) => id);
  }

  make(action: string, values: unknown[]): Promise<unknown> {
    let args: string;
    try {
      if (!isName(action)) throw malformed('action');
      checkArgsLength((args = encode(values)));
    } catch (error) {
      throw failure(this.options.name, `cannot send a call of "${action}"`, error);
    }
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.pending.set(id, { id, action, args, resolve, reject });
      this.#sendNew();
    });
  }

  onState({ count, missing, running }: State): void {
    for (const id of missing) {
      const call = this.pending.get(id);
      // One that was sent after the hello may still be on its way.
      if (call && call.sentAfter! < count) this.#send(call);
    }
    for (const id of running) {
      const call = this.pending.get(id);
      if (call) this.#restartTimer(call);
    }
  }

  onResult(result: Result, revision: number): void {
    const call = this.pending.get(result.id);
    if (!call) return;
    call.result = result;
    if (result.revision <= revision) this.#settle(call, result);
    this.#sendNew();
  }

  /** Settles the calls whose effect `revision` shows. */
  onRevision(revision: number): void {
    for (let id = this.floor; id < this.nextToSend; id++) {
      const call = this.pending.get(id);
      if (call?.result && call.result.revision <= revision) this.#settle(call, call.result);
    }
    this.#sendNew();
  }

  abandonAll(reason: string): void {
    for (const call of this.pending.values()) this.#abandon(call, reason);
    this.nextToSend = this.nextId;
  }

  #sendNew(): void {
    while (this.nextToSend < Math.min(this.nextId, this.floor + CALL_WINDOW)) {
      const call = this.pending.get(this.nextToSend++);
      if (!call) continue;
      this.#restartTimer(call);
      this.#send(call);
    }
  }

  #send(call: PendingCall): void {
    const { id, action, args } = call;
    call.sentAfter = this.options.send({ type: 'call', id, floor: this.floor, action, args });
  }

  #restartTimer(call: PendingCall): void {
    const { timeout } = this.options;
    clearTimeout(call.timer);
    call.timer = setTimeout(() => {
      this.#abandon(call, `in ${timeout} ms`);
      this.#sendNew();
    }, timeout);
  }

  #settle(call: PendingCall, { error, value }: Result): void {
    this.#remove(call);
    if (error) return call.reject(Object.assign(new Error(error.message), { name: error.name }));
    try {
      call.resolve(value === undefined ? undefined : decode(value));
    } catch (cause) {
      const problem = `ran "${call.action}", but cannot read its result`;
      call.reject(failure(this.options.name, problem, cause));
    }
  }

  #abandon(call: PendingCall, reason: string): void {
    this.#remove(call);
    const problem = `got no answer to "${call.action}" ${reason}. The call may have run: check the value before you repeat it.`;
    call.reject(contractError(this.options.name, problem));
  }

  #remove({ id, timer }: PendingCall): void {
    clearTimeout(timer);
    this.pending.delete(id);
  }
}
