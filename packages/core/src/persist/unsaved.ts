import { createCell, entriesAt, join } from '../replica/cells';
import type { Entry } from '../replica/entries';
import { isWritten, type Stamp } from '../replica/stamps';
import { onRollback } from '../runtime/graph/journal';

/** With more than this, a record would be no cheaper than the whole value. */
const MAX_ENTRIES = 4096;

/** What a store has, and its key lacks. */
export class Unsaved {
  /** No change record can say it, so the next save writes the whole value. */
  needsBase = false;
  #entries: Entry[] = [];

  get isEmpty(): boolean {
    return !this.needsBase && !this.#entries.length;
  }

  /** Less those that later ones have replaced. */
  get entries(): Entry[] {
    if (this.#entries.length < 2) return [...this.#entries];
    const root = createCell();
    for (const entry of this.#entries) join(root, entry);
    return entriesAt(root, []);
  }

  hasOnly(isMeant: (stamp: Stamp) => boolean): boolean {
    return !this.needsBase && this.#entries.every(({ stamp }) => isMeant(stamp));
  }

  add(news: Entry[]): void {
    const entries = this.#entries;
    const { length } = entries;
    if (length + news.length > MAX_ENTRIES || !news.every(({ stamp }) => isWritten(stamp))) {
      return this.addBase();
    }
    onRollback(() => entries.splice(length));
    entries.push(...news);
  }

  addBase(): void {
    this.#set(this.#entries, true);
  }

  drop(isSaved: (stamp: Stamp) => boolean): void {
    this.#set(
      this.#entries.filter(({ stamp }) => !isSaved(stamp)),
      this.needsBase,
    );
  }

  clear(): void {
    this.#set([], false);
  }

  #set(entries: Entry[], needsBase: boolean): void {
    const earlier = [this.#entries, this.needsBase] as const;
    onRollback(() => ([this.#entries, this.needsBase] = earlier));
    [this.#entries, this.needsBase] = [entries, needsBase];
  }
}
