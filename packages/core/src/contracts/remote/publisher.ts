import type { KeyOf } from '../../data/keyed';
import { decode, encode } from '../../codec/codec';
import { resolve } from '../../runtime/graph/runtime';
import { computed } from '../../runtime/store/computed';
import { findNode, readableHandle } from '../../runtime/store/handle';
import type { Readable } from '../../runtime/store/types';
import type { ContractEntry } from '../entry';
import { failure } from './channel';
import type { Change, Served } from './messages';
import { applyPatches, patchesBetween } from './patches';

export interface Publisher {
  revision(): number;
  /** The whole of the current revision, encoded. */
  whole(): string;
  /** Sends what has changed now. Returns the reason, if clients cannot have the current value. */
  publish(): Error | undefined;
  stop(): void;
}

/**
 * Turns a contract's values into numbered changes. It compares values, since the owner's store may be
 * a computed one, which has no writes to record.
 */
export function startPublisher(
  contract: Readable<unknown>,
  entry: ContractEntry,
  send: (change: Change) => void,
  report: (error: Error) => void,
): Publisher {
  const provider = readableHandle(entry.node);
  // It holds a store's failure as a value, so that the subscriber hears of that too.
  const current = computed((): Served | { error: unknown } => {
    const owner = provider.get()?.owner;
    try {
      const value = contract.get();
      return owner === undefined ? {} : { owner, value };
    } catch (error) {
      return { error };
    }
  });

  let revision = 0;
  /** What clients hold: a private copy, which no edit in place can reach. */
  let sent: unknown = {};
  let sentKeyOf: KeyOf | undefined;
  let whole: string | undefined;
  let last: { served: object; editedAt: number; problem?: Error } | undefined;

  const publish = (): Error | undefined => {
    const served = current.get();
    const { editedAt } = resolve(findNode(current)!);
    if (served === last?.served && editedAt === last.editedAt) return last.problem;
    const keyOf = entry.provider && findNode(entry.provider.store)?.keyOf;
    // The last value shares its untouched branches with this one, which makes comparing quick.
    const before = last?.editedAt === editedAt && !last.problem ? last.served : sent;
    last = { served, editedAt };
    try {
      if ('error' in served) throw served.error;
      const patches = patchesBetween(before, served, (path) =>
        path.length === 1 && keyOf === sentKeyOf ? keyOf : undefined,
      );
      if (!patches.length) return undefined;
      const text = encode(patches);
      sent = applyPatches(sent, decode(text));
      sentKeyOf = keyOf;
      whole = undefined;
      send({ type: 'change', revision: ++revision, patches: text });
    } catch (error) {
      report((last.problem = failure(entry.name, 'cannot send its value', error)));
    }
    return last.problem;
  };

  return {
    revision: () => revision,
    whole: () => (whole ??= encode(sent)),
    publish,
    stop: current.subscribe(publish),
  };
}
