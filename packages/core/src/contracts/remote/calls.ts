// The client's calls, from when they are made until their effect has arrived.

import { decode, encode } from '../../codec/codec';
import { afterBatch } from '../../runtime/graph/after-batch';
import { onRollback } from '../../runtime/graph/journal';
import { runtime } from '../../runtime/graph/runtime';
import { contractError, type ErrorFields } from '../entry';
import { failure } from './channel';
import { CALL_WINDOW, checkArgsLength, isName, malformed } from './messages';
import type { Call, Result, State } from './messages';

interface OpenCall extends Pick<Call, 'action' | 'args'> {
  resolve(value: unknown): void;
  reject(error: unknown): void;
  /** Given when it is sent, so that a call that never is leaves no gap. */
  id?: number;
  /** How many hellos had been sent when it last was. */
  sentAfter?: number;
  isRunning?: boolean;
  timer?: ReturnType<typeof setTimeout>;
  result?: Result;
}

export class Calls {
  /** Those that wait for room in the window, oldest first. */
  private readonly held = new Set<OpenCall>();
  /** By id, oldest first. */
  private readonly sent = new Map<number, OpenCall>();
  private nextId = 0;

  constructor(
    private readonly name: string,
    private readonly timeout: number,
    /** Returns the number of hellos sent so far. */
    private readonly send: (call: Omit<Call, 'session'>) => number,
  ) {}

  get isEmpty(): boolean {
    return !this.sent.size;
  }

  /** A call that is known to be running does not hold the window back. */
  get floor(): number {
    for (const [id, { isRunning }] of this.sent) {
      if (!isRunning || id + CALL_WINDOW > this.nextId) return id;
    }
    return this.nextId;
  }

  unanswered(): number[] {
    return [...this.sent].filter(([, call]) => !call.result).map(([id]) => id);
  }

  make(action: string, values: unknown[]): Promise<unknown> {
    let args: string;
    try {
      if (!isName(action)) throw malformed('action');
      checkArgsLength((args = encode(values)));
    } catch (error) {
      throw failure(this.name, `cannot send a call of "${action}"`, error);
    }
    return new Promise((resolve, reject) => {
      const call = { action, args, resolve, reject };
      this.held.add(call);
      this.#restartTimer(call);
      // The other side cannot take a call back, so one made in a transaction waits for its outcome.
      onRollback(() => this.#reject(call, `did not send "${action}", as its transaction failed.`));
      if (runtime.journal) afterBatch(() => this.#sendHeld());
      else this.#sendHeld();
    });
  }

  onState({ count, missing, running }: State): void {
    for (const id of missing) {
      const call = this.sent.get(id);
      // One that was sent after the hello may still be on its way.
      if (call && call.sentAfter! < count) this.#send(call);
    }
    for (const id of running) {
      const call = this.sent.get(id);
      if (call) this.#restartTimer(Object.assign(call, { isRunning: true }));
    }
    this.#sendHeld();
  }

  onResult(result: Result, revision: number): void {
    const call = this.sent.get(result.id);
    if (!call) return;
    call.result = result;
    if (result.revision <= revision) this.#settle(call, result);
    this.#sendHeld();
  }

  /** Settles the calls whose effect `revision` shows. */
  onRevision(revision: number): void {
    for (const call of this.sent.values()) {
      if (call.result && call.result.revision <= revision) this.#settle(call, call.result);
    }
    this.#sendHeld();
  }

  abandonAll(reason: string): void {
    for (const call of [...this.sent.values(), ...this.held]) this.#abandon(call, reason);
  }

  #sendHeld(): void {
    for (const call of this.held) {
      if (Math.max(this.sent.size, this.nextId - this.floor) >= CALL_WINDOW) return;
      this.held.delete(call);
      this.sent.set((call.id = this.nextId++), call);
      this.#restartTimer(call);
      this.#send(call);
    }
  }

  #send(call: OpenCall): void {
    const { id, action, args } = call;
    call.sentAfter = this.send({ type: 'call', id: id!, floor: this.floor, action, args });
  }

  #restartTimer(call: OpenCall): void {
    clearTimeout(call.timer);
    call.timer = setTimeout(() => {
      this.#abandon(call, `in ${this.timeout} ms`);
      this.#sendHeld();
    }, this.timeout);
  }

  #settle(call: OpenCall, { error, value }: Result): void {
    try {
      if (!error) call.resolve(value === undefined ? undefined : decode(value));
      else {
        const { name, message, code } = error;
        call.reject(Object.assign(new Error(message), { name }, code !== undefined && { code }));
      }
    } catch (cause) {
      const problem = `ran "${call.action}", but cannot read its result`;
      call.reject(failure(this.name, problem, cause, { code: 'may-have-run' }));
    }
    this.#remove(call);
  }

  #abandon(call: OpenCall, reason: string): void {
    const { id, action } = call;
    if (id === undefined) this.#reject(call, `could not send "${action}" ${reason}.`, 'timeout');
    else {
      const problem = `got no answer to "${action}" ${reason}. The call may have run: check the value before you repeat it.`;
      this.#reject(call, problem, 'may-have-run');
    }
  }

  #reject(call: OpenCall, problem: string, code?: ErrorFields['code']): void {
    this.#remove(call);
    call.reject(contractError(this.name, problem, code && { code }));
  }

  #remove(call: OpenCall): void {
    clearTimeout(call.timer);
    if (!this.held.delete(call)) this.sent.delete(call.id!);
  }
}
