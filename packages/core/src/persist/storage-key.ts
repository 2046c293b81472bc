import { isThenable } from '../data/kind';
import { messageOf } from '../data/message-of';
import type { AtomicStorage } from './storage';
import { wait, type Steps } from './steps';

const TIMEOUT_SECONDS = 10;

/**
 * Why a text is backed up. Each value is how many numbered backup keys the text may use. When those
 * are taken, a readable text goes to `<key>.backup.latest`, so that copies do not fill the storage.
 */
export const enum Backup {
  None = 0,
  /** A merge had to choose between two values. The save goes ahead even if this backup fails. */
  Conflict = 1,
  /** It was loaded, but a save would lose part of it. */
  Readable = 5,
  Unreadable = 1000,
}

/** One key of a storage, and its backups. Its errors say what failed and what to do. */
export class StorageKey {
  #isAsync = false;

  constructor(
    private readonly storage: AtomicStorage,
    private readonly key: string,
    /** Called when a storage call times out, and again if it ends after all. */
    private readonly onLate: () => void,
  ) {}

  /** Whether another page's write can land on top of this page's, with no event to tell of it. */
  get mayRace(): boolean {
    return this.#isAsync && !this.storage.crosstoreSwap;
  }

  *read(hasTimeout: boolean): Steps<string | null> {
    const text: unknown = yield* this.#call(() => this.storage.getItem(this.key), hasTimeout);
    if (text == null || typeof text === 'string') return text ?? null;
    throw new Error('the storage gave something other than text. Make getItem return a string.');
  }

  /** Returns false if the storage can tell that `expected` has been replaced, and wrote nothing. */
  *write(expected: string | null, text: string): Steps<boolean> {
    const { storage, key } = this;
    if (storage.crosstoreSwap) {
      return yield* this.#call(() => storage.crosstoreSwap!(key, expected, text));
    }
    yield* this.#call(() => storage.setItem(key, text));
    return true;
  }

  *remove(suffix: string = ''): Steps {
    yield* this.#call(() => this.storage.removeItem(this.key + suffix));
  }

  /** Runs the steps under a Web Lock, if saves can race and the browser has locks. */
  *exclusively(steps: Steps): Steps {
    const locks = this.mayRace && globalThis.isSecureContext && navigator.locks;
    if (!locks) return yield* steps;
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    const acquire = (): Promise<unknown> =>
      new Promise((resolve) => {
        // A sandboxed frame is refused locks, and saves without one.
        locks.request(`crosstore:${this.key}`, () => (resolve(0), released)).catch(resolve);
      });
    try {
      yield* this.#call(acquire);
      yield* steps;
    } finally {
      release();
    }
  }

  *backUp(text: string, reason: Backup): Steps {
    const { storage, key } = this;
    let number = 1;
    for (; number <= reason; number++) {
      const held = yield* this.#call(() => storage.getItem(key + backupSuffix(number)));
      if (held === text) return;
      if (!held) break;
    }
    if (number > Backup.Unreadable) throw new Error('it has too many backups. Remove some.');
    const suffix = backupSuffix(number > reason ? 'latest' : number);
    yield* this.#call(() => storage.setItem(key + suffix, text));
  }

  /** A storage cannot list its keys, so this goes on until several numbers in a row are free. */
  *removeBackups(): Steps {
    for (let number = 1, last = 0; number <= last + Backup.Readable; number++) {
      const suffix = backupSuffix(number);
      if (yield* this.#call(() => this.storage.getItem(this.key + suffix))) last = number;
      yield* this.remove(suffix);
    }
    yield* this.remove(backupSuffix('latest'));
  }

  *#call<T>(method: () => T | PromiseLike<T>, hasTimeout: boolean = true): Steps<T> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const result = method();
      if (!isThenable(result)) return result as T;
      this.#isAsync = true;
      return yield* wait(
        new Promise<T>((resolve, reject) => {
          const answer = Promise.resolve(result as PromiseLike<T>);
          answer.then(resolve, reject);
          if (!hasTimeout) return;
          timer = setTimeout(() => {
            reject(new Error(`no answer in ${TIMEOUT_SECONDS} seconds`));
            this.onLate();
            answer.then(this.onLate, this.onLate);
          }, TIMEOUT_SECONDS * 1000);
          // A storage that hangs must not keep a Node process alive.
          Object(timer).unref?.();
        }),
      );
    } catch (cause) {
      throw new Error(describeFailure(cause), { cause });
    } finally {
      clearTimeout(timer);
    }
  }
}

function backupSuffix(slot: number | 'latest'): string {
  return slot === 1 ? '.backup' : `.backup.${slot}`;
}

export function isFull(cause: unknown): boolean {
  return /quota/i.test(`${Object(cause).name} ${messageOf(cause)}`);
}

function describeFailure(cause: unknown): string {
  const message = messageOf(cause);
  if (Object(cause).name === 'DatabaseClashError') return message;
  return isFull(cause)
    ? `the storage is full (${message}). Free some space or save less, then call flush().`
    : `the storage failed (${message}). The next write or flush() tries again.`;
}
