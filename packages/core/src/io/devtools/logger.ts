import { deepCopy } from '../../data/deep-copy';
import { originalOf } from '../../data/snapshot';
import { batch } from '../../runtime/graph/flush';
import { untrack } from '../../runtime/graph/runtime';
import type { Action, Origin } from '../../runtime/shared-format';
import { untilAborted, type SignalOptions } from '../../runtime/signal';
import { requireNode } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import { applyChange } from '../../writes/changes';
import { partsOf } from '../../writes/parts';
import { nameOf } from './names';
import { isComputed, observe, outcomeOf, type Observed } from './observe';

export interface LoggedChange<T> {
  value: T;
  previous: T;
  /** The reducer or action that made the write. */
  action: Action | undefined;
  /** Who made the write, when it was not code on this page. */
  origin: Origin | undefined;
}

export interface LoggerOptions<T> extends SignalOptions {
  /** Says whether to log a change. */
  filter?: (change: LoggedChange<T>) => boolean;
  /** Where the lines go. The default is the global console. */
  console?: { log(title: string, details: object): void };
}

/**
 * Logs each change of a store: its name, its action's arguments, and the value before and after.
 * Returns the function that stops it.
 *
 * @example
 * logger(cart, { filter: ({ origin }) => origin !== 'peer' });
 */
export function logger<T>(store: Readable<T>, options: LoggerOptions<T> = {}): () => void {
  const node = requireNode(store, 'logger');
  const label = node.name ?? 'store';
  const { filter = () => true, console: output = console, signal } = options ?? {};
  if (typeof filter !== 'function' || typeof output?.log !== 'function') {
    throw new TypeError(
      'Crosstore: logger() takes a function as its filter, and an object with a log method as its console.',
    );
  }

  // A console looks into an object only when it is unfolded, by when it may have been edited.
  const copyOf = <V>(value: V): V => deepCopy(value, { instances: true });
  const parts = isComputed(node) ? [] : partsOf(node);
  let value: T;
  let lastCopy: T;

  const log = (change: Observed): void => {
    const { action, origin } = change;
    const previous = change.inPlace ? lastCopy : value;
    value = applyChange(value, change, parts, originalOf) as T;
    const copies = { previous: lastCopy, value: (lastCopy = copyOf(value)) };
    if (!filter({ value, previous, action, origin })) return;
    output.log(nameOf(change), action ? { args: copyOf(action.args), ...copies } : copies);
  };

  // A batch, so that what a `start` writes comes after the first copy.
  return untilAborted(signal, () =>
    batch(() => {
      const { stop } = observe({ [label]: store }, (changes) => changes.forEach(log));
      lastCopy = copyOf((value = untrack(() => outcomeOf(store))));
      return stop;
    }),
  );
}
