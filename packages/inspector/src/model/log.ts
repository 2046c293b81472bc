import type { Change } from '@crosstore/core/internal';
import type { Trace } from './stack';

interface Common {
  /** The store's or the contract's name. */
  store: string;
  time: number;
  trace(): Trace;
}

export interface WriteEntry extends Common {
  kind: 'write';
  change: Change;
  /** The call of a contract's action that made the write. */
  call: CallEntry | undefined;
}

export interface CallEntry extends Common {
  kind: 'call';
  action: string;
  args: readonly unknown[];
  owner: string | undefined;
  status: 'waiting' | 'running' | 'done' | 'failed';
  /** What it resolved to, or rejected with. */
  result?: unknown;
}

export interface ErrorEntry extends Common {
  kind: 'error';
  error: unknown;
}

export type Entry = WriteEntry | CallEntry | ErrorEntry;

const LOG_LIMIT = 500;

export class Log {
  /** Oldest first. */
  readonly entries: Entry[] = [];
  /** How many have been dropped to keep to the limit. */
  dropped = 0;
  isPaused = false;

  add(entry: Entry): void {
    if (this.isPaused) return;
    if (this.entries.push(entry) <= LOG_LIMIT) return;
    this.entries.shift();
    this.dropped++;
  }

  clear(): void {
    this.entries.length = this.dropped = 0;
  }
}
