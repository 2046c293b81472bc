// The part of the Redux DevTools extension's `connect` protocol that we use.

export interface Connection {
  /** Starts the monitor's history anew, and lays `history` over it. No pause or filter stops this. */
  init(state: unknown, history: Partial<MonitorHistory> & { isPaused: boolean }): void;
  /** Adds an entry, unless recording is paused or the user's filter excludes it. */
  send(action: { type: string }, state: unknown): void;
  subscribe(listener: (message: Message) => void): unknown;
  unsubscribe(): void;
  error(message: string): void;
}

export interface Message {
  type: string;
  payload?: { type?: string; status?: boolean; nextLiftedState?: unknown };
  /** With a jump or a rollback: the state to go to, as JSON text. */
  state?: string;
}

/** The monitor's history, as it is exported. */
export interface MonitorHistory {
  actionsById: Record<number, { action?: { type?: unknown } } | undefined>;
  computedStates: { state: unknown }[];
  currentStateIndex: number;
  nextActionId: number;
  skippedActionIds: number[];
  stagedActionIds: number[];
}

interface Extension {
  connect(options: object): Connection;
}

/** Skipping, reordering and dispatching would need one reducer to replay, so their buttons stay off. */
const FEATURES = { pause: true, jump: true, export: true, import: 'custom' };

export function connect(name: string, maxAge: number): Connection | undefined {
  const page = globalThis as { __REDUX_DEVTOOLS_EXTENSION__?: Extension };
  return page.__REDUX_DEVTOOLS_EXTENSION__?.connect({ name, maxAge, features: FEATURES });
}

/** The extension passes on any JSON file, and its monitor relies on each of these fields. */
export function isHistory(file: unknown): file is MonitorHistory {
  const history = (file ?? {}) as Partial<MonitorHistory>;
  const { actionsById, computedStates, stagedActionIds, currentStateIndex = -1 } = history;
  return (
    Array.isArray(computedStates) &&
    Array.isArray(stagedActionIds) &&
    Array.isArray(history.skippedActionIds) &&
    Number.isInteger(history.nextActionId) &&
    Number.isInteger(currentStateIndex) &&
    currentStateIndex in computedStates &&
    computedStates.length === stagedActionIds.length &&
    computedStates.every((entry) => entry?.state) &&
    stagedActionIds.every((id) => actionsById?.[id]?.action?.type)
  );
}
