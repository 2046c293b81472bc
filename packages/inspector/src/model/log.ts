import type { Change } from '../core';
import type { Trace } from './stack';

interface Stamp {
  time: number;
  order: number;
}

interface Common extends Stamp {
  /** The store's or the contract's name. */
  store: string;
  trace(): Trace;
}

export interface WriteEntry extends Common {
  kind: 'write';
  change: Change;
  /** The call of a contract's action that made the write. */
  call: CallEntry | undefined;
}

/** A contract's value has followed its owner's stores. */
export interface ChangeEntry extends Common {
  kind: 'change';
  change: Change;
}

export interface CallEntry extends Common {
  kind: 'call';
  action: string;
  args: readonly unknown[];
  readonly owner: string | undefined;
  readonly status: 'waiting' | 'running' | 'done' | 'failed';
  /** What it resolved to, or rejected with. */
  result?: unknown;
}

export interface ErrorEntry extends Common {
  kind: 'error';
  error: unknown;
}

export type Entry = WriteEntry | ChangeEntry | CallEntry | ErrorEntry;

const LOG_LIMIT = 500;

export class Log {
  /** Oldest first. */
  readonly entries: Entry[] = [];
  /** How many have been dropped to keep to the limit. */
  dropped = 0;
  isPaused = false;
  /** When the log was opened, or last cleared. */
  since = Date.now();
  private stamps = 0;

  /** A write is added when its batch ends, and takes the place that it had when it was made. */
  stamp(): Stamp {
    return { time: Date.now(), order: ++this.stamps };
  }

  add(entry: Entry): void {
    if (this.isPaused) return;
    const before = this.entries.findLastIndex(({ order }) => order <= entry.order);
    this.entries.splice(before + 1, 0, entry);
    if (this.entries.length <= LOG_LIMIT) return;
    this.entries.shift();
    this.dropped++;
  }

  clear(): void {
    this.entries.length = this.dropped = 0;
    this.since = Date.now();
  }
}
