import { afterBatch } from '../../runtime/graph/after-batch';
import { refuseEndlessLoop } from '../../runtime/graph/commit';
import { batch } from '../../runtime/graph/flush';
import { onRollback } from '../../runtime/graph/journal';
import { createNode } from '../../runtime/graph/node';
import { perScope } from '../../runtime/graph/per-scope';
import { report } from '../../runtime/graph/runtime';
import { untilAborted, type SignalOptions } from '../../runtime/signal';

export interface StoreEvent<T> {
  emit(payload: T): void;
  /** Calls `handler` for each event from now on. Returns the function that removes it. */
  on(handler: (payload: T) => void, options?: SignalOptions): () => void;
}

/**
 * Makes a channel for things that happen, as opposed to state: it keeps no value, and delivers every
 * payload, in order. Handlers run when subscribers do: at the end of a batch, and not at all for a
 * transaction that fails. One that throws stops no other, and its error goes to `onStoreError`.
 *
 * @example
 * const orderPlaced = shared('shop/order-placed@1', () => createEvent<{ id: string }>());
 * orderPlaced.on(({ id }) => showReceipt(id));
 * orderPlaced.emit({ id: 'A-17' });
 */
export function createEvent<T = void>(): StoreEvent<T> {
  const node = createNode<unknown>(undefined, undefined, { name: 'event' });
  // Wrapped, so that one function can be added twice and removed once.
  const listenersInScope = perScope(() => new Set<{ handler: (payload: T) => void }>());

  const emit = (payload: T): void => {
    refuseEndlessLoop(node);
    const listeners = listenersInScope();
    let recipients = [...listeners];
    onRollback(() => (recipients = []));
    const deliver = (): void => {
      for (const listener of recipients) {
        const { handler } = listener;
        try {
          if (listeners.has(listener)) handler(payload);
        } catch (error) {
          report(error);
        }
      }
    };
    batch(() => afterBatch(deliver));
  };

  const on: StoreEvent<T>['on'] = (handler, options) => {
    if (typeof handler !== 'function') {
      throw new TypeError('Crosstore: on() takes a function. Write on((payload) => { … }).');
    }
    const listeners = listenersInScope();
    const listener = { handler };
    return untilAborted(options?.signal, () => {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    });
  };

  return { emit, on };
}
