import type { Entry } from '../replica/entries';
import { Rank } from '../replica/sources';
import { hasSeen, nextTime, startStamp, startTimeOf, toSeen } from '../replica/stamps';
import type { Seen, Stamp } from '../replica/stamps';
import { onRollback } from '../runtime/graph/journal';
import type { Stamps } from './stored-entries';

/** Which of a store's writes its key has, and since when. */
export class KeyMemory {
  /** The stamp that the next save gives the value as a whole. */
  base: Stamp;
  /** None before the key has had a value. */
  seen: Seen | undefined;
  /** What the key had when it was found missing, with no word of a removal. */
  seenBeforeGap: Seen | undefined;
  /** The writes that this page gave up when the key last began anew. */
  replaced: Seen = [];
  /** When this page first knew of the latest text. It is 0 once that is gone. */
  knownSince = 0;
  /** Beside Yjs: the store's value when it was last saved, in the keyed form. */
  lastValue: unknown;

  constructor(private readonly author: string) {
    this.base = this.newBase();
  }

  has(stamp: Stamp): boolean {
    return hasSeen(this.seen ?? [], stamp);
  }

  with(entries: Entry[]): Seen {
    return toSeen([...(this.seen ?? []), ...entries.map(({ stamp }) => stamp)]);
  }

  newBase(): Stamp {
    return startStamp(Rank.Loaded, this.author);
  }

  noteText(seen: Seen): void {
    const earlier = [this.seen, this.knownSince] as const;
    onRollback(() => ([this.seen, this.knownSince] = earlier));
    [this.seen, this.knownSince] = [seen, nextTime()];
  }

  /** The key has no value, so the next save begins anew. `base` is from before the key was read. */
  noteEmpty(base: Stamp = this.newBase()): void {
    this.base = base;
    this.knownSince = 0;
  }

  /**
   * Whether the key began anew since this page last knew it, so that the text lacks this page's saves
   * on purpose. A time in the future shows only a clock set back.
   */
  wasCleared({ base }: Stamps): boolean {
    const since = startTimeOf(base);
    // Within one millisecond, two pages' clocks do not show which came first.
    return !this.knownSince || (since > this.knownSince + 1000 && since < nextTime());
  }
}
