// A stamp is `<rank><time><author>`, and stamps compare as strings: of two values for one path, the
// one with the higher stamp wins.

import { slot } from '../runtime/slots';
import { Rank } from './sources';

export type Stamp = string;

/** For each author, the latest of its writes that is known. That one stands for the earlier ones. */
export type Seen = readonly Stamp[];

/** In microseconds, the year 2223. It leaves the clock room to count in safe integers. */
const END_OF_TIME = 8e15;
const AUTHOR_LENGTH = 8;
const TIME_LENGTH = 11;
const MAX_AUTHORS = 64;
/** In `Seen`, stands for all the authors that it no longer lists. */
const EVERYONE = 'zzzzzzzz';

/** A hybrid logical clock: later than every time that the page has made or seen. */
export const clock = (): { time: number } => slot('clock@1', () => ({ time: 0 }));

export function nextTime(): number {
  const state = clock();
  return (state.time = Math.max(Date.now() * 1000, state.time + 1));
}

export function observe(stamp: Stamp): void {
  if (isWritten(stamp) || stamp[1] === '~') clock().time = Math.max(clock().time, timeOf(stamp));
}

export function createAuthor(): string {
  return digits(Math.floor(Math.random() * (36 ** AUTHOR_LENGTH - 1)), AUTHOR_LENGTH);
}

export function writeStamp(author: string, time: number = nextTime()): Stamp {
  return Rank.Written + digits(time, TIME_LENGTH) + author;
}

/** Its time counts down: of two starting values of one rank, the earlier wins. */
export function startStamp(rank: Rank, author: string, time: number = nextTime()): Stamp {
  return rank + digits(END_OF_TIME - time, TIME_LENGTH) + author;
}

export function startTimeOf(stamp: Stamp): number {
  return END_OF_TIME - timeOf(stamp);
}

/** It beats the starting values of its rank, and earlier snapshots. */
export function snapshotStamp(rank: Rank, author: string): Stamp {
  return `${rank}~${writeStamp(author).slice(1)}`;
}

/** It beats `stamp`, and nothing that beats that. */
export function stampAbove(stamp: Stamp, author: string, time?: number): Stamp {
  return stamp + writeStamp(author, time).slice(1);
}

export function rankOf(stamp: Stamp): Rank {
  return stamp[0] as Rank;
}

export function isWritten(stamp: Stamp): boolean {
  return stamp >= Rank.Written;
}

export function timeOf(stamp: Stamp): number {
  return parseInt(stamp.slice(-TIME_LENGTH - AUTHOR_LENGTH, -AUTHOR_LENGTH), 36);
}

export function authorOf(stamp: Stamp): string {
  return stamp.slice(-AUTHOR_LENGTH);
}

export function isStamp(value: unknown): value is Stamp {
  const isWellFormed = typeof value === 'string' && /^[0-3]~?([\da-z]{19})+$/.test(value);
  return isWellFormed && timeOf(value) < END_OF_TIME;
}

export function isSeen(value: unknown): value is Seen {
  return Array.isArray(value) && [...value].every(isStamp);
}

export function hasSeen(seen: Seen, stamp: Stamp): boolean {
  if (!isWritten(stamp)) return false;
  const author = authorOf(stamp);
  return seen.some((last) => last >= stamp && (last.endsWith(author) || last.endsWith(EVERYONE)));
}

/** The latest stamp of each author, latest first. The oldest authors are counted as one. */
export function toSeen(stamps: Iterable<Stamp>, maxAuthors: number = MAX_AUTHORS): Seen {
  const latest = new Map(
    [...stamps]
      .filter(isWritten)
      .sort()
      .map((stamp) => [authorOf(stamp), stamp]),
  );
  const seen = [...latest.values()].sort().reverse();
  const oldest = seen.findIndex((stamp, at) => at === maxAuthors || stamp.endsWith(EVERYONE));
  if (oldest < 0) return seen;
  return [...seen.slice(0, oldest), writeStamp(EVERYONE, timeOf(seen[oldest]!))];
}

/** All writes up to this time. `authors` are named, so that they do not take theirs for forgotten. */
export function allUntil(stamp: Stamp, authors: string[]): Seen {
  return [...authors, EVERYONE].map((author) => writeStamp(author, timeOf(stamp)));
}

function digits(number: number, length: number): string {
  return number.toString(36).padStart(length, '0');
}
