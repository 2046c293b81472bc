import { nextTime, observeTime } from '../replica/write-times';

/**
 * `<time>@<peer>`, with the time from a hybrid clock in 16 digits. No two are alike, and comparing
 * them as strings puts an effect after its cause.
 */
export type Stamp = string;

const DIGITS = 16;

export function nextStamp(peer: string): Stamp {
  return `${String(nextTime()).padStart(DIGITS, '0')}@${peer}`;
}

/** Makes every stamp that is given out from now on later than this one. */
export function observe(stamp: Stamp): void {
  observeTime(timeOf({ stamp }));
}

/** When a value was written: for one that was loaded from storage, that is before its stamp. */
export function timeOf({ stamp, time }: { stamp: Stamp; time?: number | undefined }): number {
  return time ?? Number(stamp.slice(0, DIGITS));
}

export function millisecondOf(stamp: Stamp): number {
  return Number(stamp.slice(0, DIGITS - 3));
}

export function peerOf(stamp: Stamp): string {
  return stamp.slice(DIGITS + 1);
}

export function isStamp(value: unknown): value is Stamp {
  // The first digit keeps the time among the integers that a number holds exactly.
  return typeof value === 'string' && /^[0-7]\d{15}@[\w-]{1,64}$/.test(value);
}

export function randomPeer(): string {
  const parts = new Uint32Array(2).map(() => Math.random() * 2 ** 32);
  // React Native has no `crypto`. An id need only be unlike the others.
  globalThis.crypto?.getRandomValues?.(parts);
  return Array.from(parts, (part) => part.toString(36)).join('');
}

/** A set of changes, held as the last of each peer: it stands for all the earlier ones too. */
export class Seen {
  private readonly last = new Map<string, Stamp>();

  constructor(stamps: Iterable<Stamp> = []) {
    for (const stamp of stamps) this.add(stamp);
  }

  has(stamp: Stamp): boolean {
    return stamp <= (this.last.get(peerOf(stamp)) ?? '');
  }

  add(stamp: Stamp): void {
    if (!this.has(stamp)) this.last.set(peerOf(stamp), stamp);
  }

  list(): Stamp[] {
    return [...this.last.values()];
  }
}
