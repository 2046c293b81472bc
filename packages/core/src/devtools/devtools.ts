import { deepCopy } from '../data/deep-copy';
import { hasMethod } from '../data/kind';
import { messageOf } from '../data/message-of';
import { isPlainObject } from '../data/plain';
import { writeReconciled } from '../writes/reconciled';
import { batch } from '../runtime/graph/flush';
import { transaction } from '../runtime/graph/journal';
import { currentScope } from '../runtime/graph/per-scope';
import { inScope, report, untrack } from '../runtime/graph/runtime';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { isWritable, requireNode } from '../runtime/store/handle';
import type { Readable, Writable } from '../runtime/store/types';
import { withExactCause } from '../writes/cause';
import { connect, isHistory, type Connection, type Message } from './extension';
import { fromJson } from './from-json';
import { entryOf, type MonitorEntry } from './names';
import { observe, valueOrError } from '../writes/observe';
import { ReferenceTable } from './reference-table';
import { escapeKey, toJson } from './to-json';

export interface DevtoolsOptions extends SignalOptions {
  /** Names the connection in the extension's list. The default is "Crosstore". */
  name?: string;
  /** How many entries the extension keeps, each with a copy of the state. The default is 50. */
  maxAge?: number;
}

type Stores = Record<string, Readable<unknown>>;

/**
 * Shows stores in the Redux DevTools extension, with time travel. Without the extension it does
 * nothing. Returns the function that disconnects.
 *
 * @example
 * if (import.meta.env.DEV) devtools({ cart, user }, { name: 'Shop' });
 */
export function devtools(stores: Stores, options: DevtoolsOptions = {}): () => void {
  const { name = 'Crosstore', maxAge = 50, signal } = options ?? {};
  // Checked first, so that a mistake does not show only to those who have the extension.
  if (!isPlainObject(stores) || hasMethod(stores, 'subscribe')) {
    throw new TypeError('Crosstore: devtools() takes stores by name. Write devtools({ cart }).');
  }
  for (const store of Object.values(stores)) requireNode(store, 'devtools');
  if (!Number.isInteger(maxAge) || maxAge < 2) {
    throw new TypeError('Crosstore: devtools() needs a whole number, 2 or more, as its maxAge.');
  }
  return untilAborted(signal, () => {
    const connection = connect(name, maxAge);
    if (!connection) return () => {};
    // A batch, so that what a `start` writes comes after the history has begun.
    return batch(() => untrack(() => attach(connection, { ...stores }, maxAge)));
  });
}

function attach(connection: Connection, stores: Stores, maxAge: number): () => void {
  const scope = currentScope();
  const references = new ReferenceTable(maxAge);
  const labelled = Object.entries(stores);
  const writable = labelled.filter((pair): pair is [string, Writable<unknown>] =>
    isWritable(pair[1]),
  );
  let pause: { missedChanges: boolean } | undefined;

  const stateNow = (): unknown => {
    references.beginEntry();
    const values = labelled.map(([label, store]) => [label, valueOrError(store)]);
    return toJson(Object.fromEntries(values), references);
  };
  const send = (entry: MonitorEntry): void =>
    connection.send(toJson(entry, references) as MonitorEntry, stateNow());
  const startHistory = (): void => connection.init(stateNow(), { isPaused: !!pause });

  const watch = observe(stores, (changes) => {
    if (pause) pause.missedChanges = true;
    else send(entryOf(changes));
  });

  /** All or nothing, and no entry. What subscribers write in answer comes later, and makes one. */
  const travel = (values: (readonly [Writable<unknown>, unknown])[], then?: () => void): void =>
    transaction(() => {
      withExactCause({ origin: 'devtools' }, () => {
        for (const [store, value] of values) writeReconciled(store, value);
      });
      watch.drain(() => {});
      then?.();
    });

  const travelTo = (state: unknown, then?: () => void): void => {
    const has = (label: string): boolean =>
      isPlainObject(state) && Object.hasOwn(state, escapeKey(label));
    if (!Object.keys(stores).some(has)) {
      throw new Error(`it has none of the stores ${Object.keys(stores).join(', ')}.`);
    }
    const values = writable
      .filter(([label]) => has(label))
      .map(([label, store]) => {
        const json = (state as Record<string, unknown>)[escapeKey(label)];
        return [store, fromJson(json, valueOrError(store), references)] as const;
      });
    travel(values, then);
  };

  const copyOf = (value: unknown): unknown => deepCopy(value, { instances: true });
  const first = writable.map(([, store]) => [store, copyOf(valueOrError(store))] as const);

  const handleMessage = ({ payload, state }: Message): void => {
    switch (payload?.type) {
      case 'JUMP_TO_STATE':
      case 'JUMP_TO_ACTION':
        return travelTo(JSON.parse(state!));
      case 'ROLLBACK':
        return travelTo(JSON.parse(state!), startHistory);
      case 'RESET':
        return travel(
          first.map(([store, value]) => [store, copyOf(value)]),
          startHistory,
        );
      case 'COMMIT':
        return startHistory();
      case 'IMPORT_STATE': {
        const history = payload.nextLiftedState;
        if (!isHistory(history)) {
          throw new Error('it is no history. Import a file that the Export button saved.');
        }
        return travelTo(history.computedStates[history.currentStateIndex]!.state, () => {
          pause &&= { missedChanges: false };
          connection.init(stateNow(), { ...history, isPaused: !!pause });
        });
      }
      case 'PAUSE_RECORDING': {
        const ended = pause;
        pause = payload.status ? (pause ?? { missedChanges: false }) : undefined;
        if (!pause && ended?.missedChanges) send({ type: 'changes while paused' });
      }
    }
  };

  connection.subscribe((message) => {
    if (message.type !== 'DISPATCH') return;
    try {
      inScope(scope, handleMessage, message);
    } catch (cause) {
      const subject = message.payload?.type === 'IMPORT_STATE' ? 'imported file' : 'chosen state';
      const error = new Error(
        `Crosstore: devtools() refused the ${subject}, and changed no store: ${messageOf(cause)}`,
        { cause },
      );
      connection.error(error.message);
      report(error);
    }
  });
  startHistory();

  return () => {
    watch.stop();
    connection.unsubscribe();
  };
}
