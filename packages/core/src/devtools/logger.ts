import { deepCopy } from '../data/deep-copy';
import { keysIn } from '../data/key-order';
import { Editor, getIn } from '../data/path';
import { originalOf } from '../data/original';
import { batch } from '../runtime/graph/flush';
import { untrack } from '../runtime/graph/runtime';
import type { Action, Origin } from '../runtime/protocol';
import { untilAborted, type SignalOptions } from '../runtime/signal';
import { requireNode } from '../runtime/store/handle';
import type { Readable } from '../runtime/store/types';
import { pathsOf, type Change } from '../writes/changes';
import { collectionsAt, fromKeyedForm, partsOf, toKeyedForm, type Part } from '../writes/parts';
import { nameOf } from './names';
import { isComputed, observe, valueOrError, type ObservedChange } from '../writes/observe';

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

  const log = (change: ObservedChange, after: T): void => {
    const { action, origin } = change;
    const previous = change.inPlace ? lastCopy : value;
    value = after;
    const copies = { previous: lastCopy, value: (lastCopy = copyOf(value)) };
    if (!filter({ value, previous, action, origin })) return;
    output.log(nameOf(change), action ? { args: copyOf(action.args), ...copies } : copies);
  };

  // The store holds the value after the last change. Earlier values of the batch are rebuilt.
  const logBatch = (changes: ObservedChange[]): void => {
    const latest = valueOrError(store);
    for (const change of changes) {
      log(change, change === changes.at(-1) ? latest : applyChange(value, change, parts));
    }
  };

  // A batch, so that what a `start` writes comes after the first copy.
  return untilAborted(signal, () =>
    batch(() => {
      const { stop } = observe({ [label]: store }, logBatch);
      lastCopy = copyOf((value = untrack(() => valueOrError(store))));
      return stop;
    }),
  );
}

/** `value` after a change. The parts that the change left alone keep their identity. */
function applyChange<T>(value: T, change: Change, parts: readonly Part[]): T {
  const lists = collectionsAt(parts, pathsOf(change));
  const editor = new Editor(toKeyedForm(value, lists));
  for (const { path, after } of change.records) editor.set(path, originalOf(after));
  for (const { at, after } of change.orders) {
    const items = getIn(editor.root, at) as Map<unknown, unknown>;
    editor.set(at, new Map(keysIn(after).map((key) => [key, items.get(key)])));
  }
  return fromKeyedForm(editor.root, lists) as T;
}
