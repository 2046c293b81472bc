import { isThenable } from '../data/kind';
import { messageOf } from '../data/message-of';
import { isStamp, type Stamp } from '../replica/stamps';
import { later } from './settle';
import { recordMethodsOf, type PersistStorage, type RecordMethods } from './storage';
import { wait, type Steps } from './steps';

const TIMEOUT_SECONDS = 10;
/** A value with a shorter text is always saved whole. */
const SMALL_LENGTH = 32_768;

/**
 * Why a text is backed up. Each value is how many numbered backup keys the text may use. When those
 * are taken, a readable text goes to `<key>.backup.latest`, so that copies do not fill the storage.
 */
export const enum Backup {
  None = 0,
  /** Another library's, or one that a Yjs document overrides. If this fails, the save goes ahead. */
  Optional = 1,
  /** It was loaded, but a save would lose part of it. */
  Readable = 5,
  Unreadable = 1000,
}

/** One key of a storage, its change records and its backups. Its errors say what failed and what to do. */
export class StorageKey {
  /** Absent from a storage that gets the whole value each time. */
  readonly records: RecordMethods | undefined;
  #isAsync = false;

  constructor(
    private readonly storage: PersistStorage,
    private readonly key: string,
    /** Called when a storage call times out, and again if it ends after all. */
    private readonly onLate: () => void,
  ) {
    this.records = recordMethodsOf(storage);
  }

  get isAtomic(): boolean {
    return !!this.records?.swap;
  }

  /** Whether another page's write can land on top of this page's, with no event to tell of it. */
  get mayRace(): boolean {
    return this.#isAsync && !this.isAtomic;
  }

  /** In a storage that does, a text that has gone was removed on purpose, and has not just expired. */
  get announcesChanges(): boolean {
    return !!(this.storage.subscribe ?? this.records?.watch);
  }

  /** Whether edits to this base go into change records. */
  isLarge(text: string): boolean {
    return !!this.records && text.length > SMALL_LENGTH;
  }

  /** A cheap test that this page's own code has not removed the base, which no event would tell. */
  seemsToHold(text: string): boolean {
    return (
      this.isAtomic || (this.storage.getItem(this.key) as string | null)?.length === text.length
    );
  }

  nameOf(id: Stamp): string {
    return `${this.key}.change.${id}`;
  }

  /** The id of the change record with this name, if it is one of this key's. */
  idOf(name: string): Stamp | undefined {
    const id = name.slice(this.nameOf('').length);
    return this.records && isStamp(id) && name === this.nameOf(id) ? id : undefined;
  }

  /** The records go first: they are removed only after a base has them, so none is missed. */
  *read(hasTimeout: boolean): Steps<{ text: string | null; texts: Map<Stamp, string> }> {
    const texts = new Map<Stamp, string>();
    const listed =
      this.records && (yield* this.#call(() => this.records!.list(this.nameOf('')), hasTimeout));
    for (const [name, text] of listed ?? [])
      if (text && this.idOf(name)) texts.set(this.idOf(name)!, text);
    const text: unknown = yield* this.#call(() => this.storage.getItem(this.key), hasTimeout);
    if (text == null || typeof text === 'string') return { text: text ?? null, texts };
    throw new Error('the storage gave something other than text. Make getItem return a string.');
  }

  /** Returns false if the storage can tell that `expected` has been replaced, and wrote nothing. */
  *write(expected: string | null, text: string): Steps<boolean> {
    const { storage, key, records } = this;
    if (records?.swap) return yield* this.#call(() => records.swap!(key, expected, text));
    yield* this.#call(() => storage.setItem(key, text));
    return true;
  }

  /** For a full storage: the records make room for the base, and come back if it still does not fit. */
  *writeInPlaceOf(
    texts: Map<Stamp, string>,
    expected: string | null,
    text: string,
  ): Steps<boolean> {
    if (this.isAtomic || !texts.size) return yield* this.write(expected, text);
    yield* this.removeRecords([...texts.keys()]);
    try {
      return yield* this.write(expected, text);
    } catch (error) {
      for (const [id, record] of texts) yield* this.writeRecord(id, record);
      throw error;
    }
  }

  *writeRecord(id: Stamp, text: string): Steps {
    yield* this.#call(() => this.storage.setItem(this.nameOf(id), text));
  }

  *removeRecords(ids: Stamp[]): Steps {
    yield* this.#call(() => this.records!.removeAll([...ids].sort().map((id) => this.nameOf(id))));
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
          timer = later(() => {
            reject(new Error(`no answer in ${TIMEOUT_SECONDS} seconds`));
            this.onLate();
            answer.then(this.onLate, this.onLate);
          }, TIMEOUT_SECONDS * 1000);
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
