import { messageOf } from '../../data/message-of';
import { isThenable } from '../../data/thenable';
import type { PersistStorage } from '../../external/storage';
import { onRollback } from '../../runtime/graph/journal';
import { askStorage } from './ask-storage';
import { backUp } from './backup';
import { NewerData } from './envelope';
import { run, wait, type Steps } from './steps';
import type { StoreSide } from './store-side';
import { fromNothing, fromText, toText, type Loaded, type Shape } from './translate';

/** What must happen before a stored text may be replaced. */
type Guard = 'nothing' | 'back up readable' | 'back up unreadable' | NewerData;

/** Thrown into a load that `stop()` has ended. */
export const ABANDONED: object = {};

/** A storage that another tab keeps writing to must not hold a save up for ever. */
const MAX_READS = 4;

export interface KeeperEvents {
  /** The text under the key cannot be used. This ends no job. */
  refused(error: unknown): void;
  /** Store and storage agree. */
  agreed(): void;
  /** This store put a text under the key, or cleared it. */
  wrote(text: string | null): Steps;
  /** A failed transaction took the loaded value back. */
  unloaded(): void;
}

/**
 * Keeps one key and one store in step. Invariant: a text is replaced or removed only right after it
 * was read, and only once its guard is met. The methods that return steps must not overlap.
 */
export class Keeper {
  /** Calls of `clear()` that wait for their turn. Until then nothing is loaded or saved. */
  clearsPending = 0;
  /** The text under the key when last seen: `null` for none, `undefined` before the first read. */
  private text: string | null | undefined;
  private guard: Guard = 'nothing';
  private removed: string[][] = [];
  /** The store has had a stored value, or has saved one. */
  private hasStarted = false;
  /** The key lacks what the store had from it or from another, which a flush puts right. */
  private isStale = false;
  /** A write that failed, and may have gone through all the same. */
  private attempt: { text: string; value: unknown } | undefined;
  private interrupt: (() => void) | undefined;

  constructor(
    private readonly storage: PersistStorage,
    private readonly key: string,
    private readonly side: StoreSide,
    private readonly shape: Shape,
    private readonly events: KeeperEvents,
  ) {}

  get hasRead(): boolean {
    return this.text !== undefined;
  }

  /** Ends a wait for the first read, which may hang, so that the key's next job can run. */
  abandonLoad(): void {
    if (!this.hasRead) this.interrupt?.();
  }

  *load(): Steps {
    yield* this.refresh(true);
    if (this.guard === 'back up unreadable') yield* this.meetGuard();
  }

  /** Another tab may have changed the key. */
  *follow(): Steps {
    const text = yield* this.read();
    const wasUsed = this.hasStarted && this.text != null;
    const earlier = text === null && wasUsed ? yield* this.recall() : undefined;
    yield* this.consider(text, true);
    if (text !== null || !wasUsed || !this.mayEnter) return;
    this.side.takeLater(fromNothing(this.shape), earlier);
    this.isStale = false;
  }

  /** The user is back from elsewhere. A text that has gone may just have expired, and resets nothing. */
  *catchUp(): Steps {
    const text = yield* this.read();
    if (text !== null) yield* this.consider(text, true);
  }

  /** Another store on this page changed the key. A synced one hears of that from its peers. */
  *hear(text: string | null): Steps {
    yield* this.consider(text, !this.side.isSynced);
    if (text === null) this.side.dirty = this.isStale = false;
  }

  /** With `thorough`, also makes sure that what was saved earlier is still there. */
  *save(thorough: boolean): Steps {
    const { side } = this;
    const isDue = (): boolean => !this.clearsPending && (side.dirty || (thorough && this.isStale));
    if (!thorough && !isDue()) return;
    // Loading and backing up take time, in which the text may change again.
    for (let reads = 1; ; reads++) {
      const changed = yield* this.refresh(!side.isSynced);
      if (!isDue()) return;
      const backedUp = yield* this.meetGuard();
      if ((!changed && !backedUp) || reads === MAX_READS) break;
    }

    const { value } = side;
    const text = toText(value, this.shape, this.removed);
    const isNews = text !== this.text;
    const { agreed } = side;
    side.dirty = false;
    side.agreed = { value };
    try {
      if (isNews) yield* askStorage(() => this.storage.setItem(this.key, text));
    } catch (error) {
      this.attempt = { text, value };
      side.dirty ||= !this.clearsPending;
      side.agreed &&= agreed;
      throw error;
    }
    this.hasStarted = true;
    yield* this.settle(text, isNews);
  }

  *clear(): Steps {
    try {
      yield* this.refresh(false);
      if (this.guard !== 'back up readable') yield* this.meetGuard();
      yield* askStorage(() => this.storage.removeItem(this.key));
    } catch (error) {
      this.isStale = true;
      throw error;
    } finally {
      this.clearsPending--;
    }
    this.removed = [];
    yield* this.settle(null, true);
  }

  private *settle(text: string | null, isNews: boolean): Steps {
    this.text = text;
    this.guard = 'nothing';
    this.isStale = false;
    this.attempt = undefined;
    this.events.agreed();
    if (isNews) yield* this.events.wrote(text);
  }

  /** Returns whether it wrote a backup. */
  private *meetGuard(): Steps<boolean> {
    const { guard } = this;
    if (guard === 'nothing') return false;
    if (guard instanceof NewerData) throw guard;
    try {
      yield* backUp(this.storage, this.key, this.text!, guard === 'back up readable');
    } catch (error) {
      const message = `the stored text must be backed up first, but ${messageOf(error)}`;
      throw Object.assign(error as Error, { message });
    }
    this.guard = 'nothing';
    return true;
  }

  private *refresh(follows: boolean): Steps<boolean> {
    return yield* this.consider(yield* this.read(), follows);
  }

  private *read(): Steps<string | null> {
    const text: unknown = yield* this.unlessAbandoned(
      askStorage(() => this.storage.getItem(this.key)),
    );
    if (text == null || typeof text === 'string') return text ?? null;
    throw new Error('the storage gave something other than text. Make getItem return a string.');
  }

  private *unlessAbandoned<T>(steps: Steps<T>): Steps<T> {
    const result = run(steps);
    if (this.hasRead || !isThenable(result)) return yield* wait(result);
    return yield* wait(
      new Promise<T>((resolve, reject) => {
        this.interrupt = () => reject(ABANDONED);
        (result as Promise<T>).then(resolve, reject);
      }),
    );
  }

  private get mayEnter(): boolean {
    return !this.clearsPending && !this.side.isDetached;
  }

  /** Decides on the text that is under the key now. Returns whether it is new to us. */
  private *consider(text: string | null, follows: boolean): Steps<boolean> {
    if (text === this.text) return false;
    let guard: Guard = 'nothing';
    this.isStale = this.hasStarted || (text === null && this.side.isFromStorage);
    if (text === null) this.events.agreed();
    else if (text === this.attempt?.text) this.side.agreed &&= this.attempt;
    else {
      try {
        guard = yield* this.use(text, follows);
        this.events.agreed();
      } catch (error) {
        if (error === ABANDONED) throw error;
        guard = error instanceof NewerData ? error : 'back up unreadable';
        this.events.refused(error);
      }
    }
    this.text = text;
    this.guard = guard;
    return true;
  }

  /** What the last text held, if an edit in place has left no other way to tell what is unsaved. */
  private *recall(): Steps<Loaded | undefined> {
    if (!this.hasStarted || !this.side.dirty || this.side.agreed) return undefined;
    try {
      return this.text == null ? fromNothing(this.shape) : yield* fromText(this.text, this.shape);
    } catch {
      // It was reported when it was first read.
      return undefined;
    }
  }

  private *use(text: string, follows: boolean): Steps<Guard> {
    const loaded = yield* this.unlessAbandoned(fromText(text, this.shape));
    const earlier = follows ? yield* this.recall() : undefined;
    const { side, hasStarted } = this;
    this.removed = loaded.removed;
    if (!this.mayEnter) return 'back up readable';
    // Also after an empty first read: taken as a base, a peer's save would undo its later removals.
    if ((hasStarted || this.hasRead) && !follows) return 'nothing';

    const isLossy = hasStarted ? side.takeLater(loaded, earlier) : side.takeFirst(loaded);
    // A migration should run once, not on every visit.
    if (!hasStarted && loaded.version < this.shape.version) side.dirty = true;
    this.hasStarted = true;
    this.isStale = false;
    onRollback(() => {
      this.text = undefined;
      this.hasStarted = hasStarted;
      this.events.unloaded();
    });
    return isLossy || loaded.inexact ? 'back up readable' : 'nothing';
  }
}
