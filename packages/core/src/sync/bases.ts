// A base is a value that a peer started from. The writes of all peers are laid over the best one.

import type { Stamp } from './stamps';

/** The rank of a peer whose value cannot be sent. The others are those of `RANKS`, up to storage. */
export const NO_VALUE = 0;

export interface BaseId {
  rank: number;
  /** When its peer began to sync, however late the value arrived there. */
  joined: Stamp;
  /** Counts the values that this peer has had, since it may be hydrated twice. */
  revision: number;
}

export interface Base extends BaseId {
  value: unknown;
}

/**
 * Whether `base` could still win beside `known`. Once anybody has written, a peer that joins can
 * bring no base: that is why a late joiner never resets the state.
 */
export function isContender(base: BaseId, known: BaseId[], firstWrite: Stamp | undefined): boolean {
  if (firstWrite && firstWrite < base.joined) return false;
  return !known.some((other) =>
    other.joined === base.joined && other.rank === base.rank
      ? other.revision >= base.revision
      : other.rank >= base.rank && other.joined <= base.joined,
  );
}

/**
 * The winner, then the older bases of lower rank, which take over if an earlier first write comes to
 * light. So there is at most one of each rank.
 */
export function contenders(bases: Base[], firstWrite: Stamp | undefined): Base[] {
  const bestFirst = [...bases].sort(
    (a, b) =>
      b.rank - a.rank ||
      (a.joined === b.joined ? b.revision - a.revision : a.joined < b.joined ? -1 : 1),
  );
  const kept: Base[] = [];
  for (const base of bestFirst) if (isContender(base, kept, firstWrite)) kept.push(base);
  return kept;
}

export function idOf({ rank, joined, revision }: BaseId): BaseId {
  return { rank, joined, revision };
}
