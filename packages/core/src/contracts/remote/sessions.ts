// The server's memory of its clients, which makes each call run in order and at most once.

import { CALL_WINDOW, malformed, randomId, type Call, type Result } from './messages';

const MAX_CLIENTS = 10_000;
const FORGET_AFTER_MS = 300_000;
/** Of the arguments of all calls that arrived early. One that does not fit is sent again later. */
const MAX_HELD_LENGTH = 16_777_216;
/** Counted for each held call, on top of its arguments. */
const CALL_OVERHEAD = 500;

/** A forgotten client gets a session with a new id, so that its old calls cannot run again. */
export class Sessions {
  /** By client, the longest silent first. */
  private readonly sessions = new Map<string, Session>();
  private readonly held = { length: 0 };

  get size(): number {
    return this.sessions.size;
  }

  find(client: string): Session | undefined {
    return this.sessions.get(client);
  }

  /** For a client that says hello. */
  open(client: string): Session {
    const now = Date.now();
    const known = this.sessions.get(client);
    this.sessions.delete(client);
    for (const [other, { heardAt }] of this.sessions) {
      if (now - heardAt < FORGET_AFTER_MS) break;
      this.close(other);
    }
    if (this.sessions.size >= MAX_CLIENTS) {
      throw new Error(
        `there are ${MAX_CLIENTS} clients already. Spread them over more transports.`,
      );
    }
    const session = known ?? new Session(this.held);
    session.heardAt = now;
    this.sessions.set(client, session);
    return session;
  }

  close(client: string): void {
    this.sessions.get(client)?.forgetBelow(Infinity, []);
    this.sessions.delete(client);
  }
}

interface StartedCall {
  result?: Result;
  /** A client that has heard the state with this count, and still asks, has missed the result. */
  dueBy: number;
  /** The client was told that it is running, and so may wait for it below its `floor`. */
  isLong?: boolean;
}

export class Session {
  readonly id = randomId();
  heardAt = 0;
  /** The highest count among the hellos that were answered. */
  answered = 0;
  /** As a call's `dueBy`, for the whole value. */
  valueDueBy = 0;
  /** Those that the client may yet ask about, oldest first. */
  readonly started = new Map<number, StartedCall>();
  /** Calls below this have started, or never will. */
  private next = 0;
  private readonly early = new Map<number, Call>();

  constructor(private readonly held: { length: number }) {}

  lacks(id: number): boolean {
    return id >= this.next && !this.early.has(id);
  }

  add(call: Call): void {
    const { id, floor } = call;
    if (id < floor || id >= floor + CALL_WINDOW) throw malformed('id');
    this.forgetBelow(floor);
    if (!this.lacks(id)) return;
    if (id > this.next && this.held.length + lengthOf(call) > MAX_HELD_LENGTH) return;
    this.early.set(id, call);
    this.held.length += lengthOf(call);
  }

  /** The call whose turn it is, if it has arrived. From here on it counts as started. */
  takeNext(): Call | undefined {
    const call = this.early.get(this.next);
    if (call) {
      this.#release(call);
      this.started.set(this.next++, { dueBy: 0 });
    }
    return call;
  }

  /** The client no longer waits for the calls below `floor`. Only a hello says which long ones it does. */
  forgetBelow(floor: number, pending?: number[]): void {
    for (const [id, { isLong }] of this.started) {
      if (id >= floor) break;
      if (!isLong || pending?.includes(id) === false) this.started.delete(id);
    }
    if (floor <= this.next) return;
    this.next = floor;
    for (const call of this.early.values()) if (call.id < floor) this.#release(call);
  }

  #release(call: Call): void {
    this.early.delete(call.id);
    this.held.length -= lengthOf(call);
  }
}

function lengthOf({ args }: Call): number {
  return args.length + CALL_OVERHEAD;
}
