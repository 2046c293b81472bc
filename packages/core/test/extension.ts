import { onTestFinished, vi } from 'vitest';

type Listener = (message: object) => void;

/**
 * Installs a stand-in for the Redux DevTools extension, and returns its monitor's buttons. As in the
 * real one, everything crosses as JSON text, a pause or a filter drops what is sent, and old
 * entries go. It follows `connect` in the extension's page script, and the monitor's `instances` reducer.
 */
export function installExtension() {
  const overWire = (value: unknown) => JSON.parse(JSON.stringify(value));
  let listeners: Listener[] = [];
  let dropsEntries = false;
  const emit = (message: object) => listeners.forEach((listener) => listener(message));
  const dispatch = (payload: object, state?: unknown) =>
    emit({ type: 'DISPATCH', payload, state: JSON.stringify(state) });

  const monitor = {
    options: undefined as any,
    entries: [] as { action: any; state: any }[],
    errors: [] as string[],
    isPaused: false,
    /** The user's filter, from the extension's options page. */
    denylist: undefined as RegExp | undefined,
    emit,
    dispatch,
    names: () => monitor.entries.map(({ action }) => action.type),
    last: () => monitor.entries.at(-1)!,
    jump: (index: number) =>
      dispatch({ type: 'JUMP_TO_ACTION', actionId: index }, monitor.entries[index]!.state),
    slide: (index: number) =>
      dispatch({ type: 'JUMP_TO_STATE', index }, monitor.entries[index]!.state),
    reset: () => dispatch({ type: 'RESET' }),
    commit: () => dispatch({ type: 'COMMIT' }),
    rollback: () => dispatch({ type: 'ROLLBACK' }, monitor.entries[0]!.state),
    pause(status: boolean) {
      dropsEntries = monitor.isPaused = status;
      dispatch({ type: 'PAUSE_RECORDING', status });
    },
    export: () =>
      overWire({
        actionsById: { ...monitor.entries.map(({ action }) => ({ action })) },
        computedStates: monitor.entries.map(({ state }) => ({ state })),
        currentStateIndex: monitor.entries.length - 1,
        nextActionId: monitor.entries.length,
        skippedActionIds: [],
        stagedActionIds: [...monitor.entries.keys()],
      }),
    import: (nextLiftedState: unknown) => dispatch({ type: 'IMPORT_STATE', nextLiftedState }),
  };

  const entriesOf = (history: any) =>
    history.stagedActionIds.map((id: number, index: number) => ({
      ...history.actionsById[id],
      ...history.computedStates[index],
    }));

  const connection = {
    init(state: unknown, history?: any) {
      monitor.entries = history?.stagedActionIds
        ? entriesOf(structuredClone(history))
        : [{ action: { type: '@@INIT' }, state: overWire(state) }];
      monitor.isPaused = !!history?.isPaused;
      dropsEntries ||= monitor.isPaused;
    },
    send(action: any, state: any) {
      if (dropsEntries || monitor.denylist?.test(action.type)) return;
      monitor.entries.push(overWire({ action, state }));
      if (monitor.entries.length > monitor.options.maxAge) monitor.entries.shift();
    },
    subscribe: (listener: Listener) => void listeners.push(listener),
    unsubscribe: () => void (listeners = []),
    error: (message: string) => void monitor.errors.push(message),
  };

  vi.stubGlobal('__REDUX_DEVTOOLS_EXTENSION__', {
    connect: (options: object) => ((monitor.options = options), connection),
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  return monitor;
}
