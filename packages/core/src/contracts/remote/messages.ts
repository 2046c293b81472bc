// What a server and its clients exchange. Messages never change, and only gain fields:
// docs/reference/remote-format.md.

import type { Dictionary } from '../../data/plain';

export const FORMAT = 1;

/** Of an id, and of an action's name. */
const MAX_NAME_LENGTH = 200;
/** Of a call's encoded arguments: 1 Mi UTF-16 code units. */
const MAX_ARGS_LENGTH = 1_048_576;
/** A client has at most this many calls open, and sends none that is this far past its `floor`. */
export const CALL_WINDOW = 1000;

/** What every message begins with, in any later format too. */
export interface Envelope {
  crosstore: 'remote';
  format: number;
  name: string;
  /** The random id of one call of `serveContract` or `connectContract`. */
  from: string;
  /** Without it, the message is for everybody on the other side. */
  to?: string | undefined;
}

/** Asks for a `state`. Without the `session` that the server has for this client, also for the value. */
export interface Hello {
  type: 'hello';
  /** Counts this client's hellos. */
  count: number;
  session?: string | undefined;
  /** The highest `count` among the states that have reached it. */
  heard?: number | undefined;
  /** Below this id, the client waits only for calls that it was told are `running`. */
  floor: number;
  /** The calls that it has sent, and has no result for. */
  pending: number[];
}

export interface Call {
  type: 'call';
  session: string;
  id: number;
  floor: number;
  action: string;
  args: string;
}

export interface State {
  type: 'state';
  /** Of the hello that it answers. */
  count: number;
  session: string;
  revision: number;
  /** The hello's pending calls that the server has not got. */
  missing: number[];
  /** Those whose action has not finished. */
  running: number[];
  /** An encoded `Served`. */
  value?: string | undefined;
}

export interface Change {
  type: 'change';
  revision: number;
  /** The encoded patches that lead here from the revision before. */
  patches: string;
}

export interface Result {
  type: 'result';
  id: number;
  /** The revision that shows the call's effect. */
  revision: number;
  value?: string;
  error?: { name: string; message: string; code?: unknown };
}

/** `leave` is a client's last message and `stop` a server's. `announce` asks clients to say hello. */
export type ClientBody = Hello | Call | { type: 'leave' };
export type ServerBody = State | Change | Result | { type: 'announce' } | { type: 'stop' };

/** What clients hold a copy of. It is empty while the contract has no owner. */
export interface Served {
  owner?: string;
  value?: unknown;
}

type Check = (value: unknown) => boolean;
type Fields<Body extends { type: string }> = Record<Body['type'], Record<string, Check>>;

export const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
export const isName: Check = (value) => isText(value) && value.length <= MAX_NAME_LENGTH;

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

const isIds: Check = (value) =>
  Array.isArray(value) && value.length <= CALL_WINDOW && [...value].every(isCount);

function optional(isValid: Check): Check {
  return (value) => value === undefined || isValid(value);
}

export const CLIENT_FIELDS: Fields<ClientBody> = {
  hello: {
    count: isCount,
    session: /* @__PURE__ */ optional(isName),
    heard: /* @__PURE__ */ optional(isCount),
    floor: isCount,
    pending: isIds,
  },
  call: { session: isName, id: isCount, floor: isCount, action: isName, args: isText },
  leave: {},
};

export const SERVER_FIELDS: Fields<ServerBody> = {
  state: {
    count: isCount,
    session: isName,
    revision: isCount,
    missing: isIds,
    running: isIds,
    value: /* @__PURE__ */ optional(isText),
  },
  change: { revision: isCount, patches: isText },
  result: {
    id: isCount,
    revision: isCount,
    value: /* @__PURE__ */ optional(isText),
    error: /* @__PURE__ */ optional(
      (error) => isText(Object(error).name) && isText(Object(error).message),
    ),
  },
  announce: {},
  stop: {},
};

export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join(
    '-',
  );
}

export function checkFields(message: Dictionary, fields: Record<string, Check>): void {
  for (const [field, isValid] of Object.entries(fields)) {
    if (!isValid(message[field])) throw malformed(field);
  }
}

export function malformed(field: string): Error {
  return new Error(`its "${field}" is malformed or past the limit. Check what sends it.`);
}

export function checkArgsLength(args: string): void {
  if (args.length > MAX_ARGS_LENGTH) {
    throw new Error(
      `its arguments have ${args.length} characters, and the limit is ${MAX_ARGS_LENGTH}. Send them in several calls.`,
    );
  }
}
