import { observe, timeOf, type Stamp } from '../replica/stamps';
import { openChanges, type Changes } from './envelope';

/** The text of a record that says that the key was cleared, at the time of the record's id. */
export const CLEARED = '{"$crosstore":2,"cleared":true}';

interface Record {
  text: string;
  /** The base has its changes, so it only waits to be removed. */
  isFolded?: boolean;
}

/** The change records that lie beside one key's base, as far as this page knows. None ever changes. */
export class Records {
  readonly #byId = new Map<Stamp, Record>();
  /** Of all their texts, and of those that the base lacks. */
  length = 0;
  unfoldedLength = 0;
  hasSpent = false;
  /** The latest `clear()` that still has a record. */
  cleared: Stamp | undefined;
  #lastClearedAt = 0;

  get ids(): Stamp[] {
    return [...this.#byId.keys()];
  }

  /** Those that have served their purpose, once every tab has had time to see the base. */
  get spentIds(): Stamp[] {
    return this.ids.filter((id) => this.#byId.get(id)!.isFolded || id <= (this.cleared ?? ''));
  }

  has(id: Stamp): boolean {
    return this.#byId.has(id);
  }

  /** Returns whether it is new. */
  add(id: Stamp, text: string, isFolded?: boolean): boolean {
    if (this.#byId.has(id)) return false;
    observe(id);
    this.#byId.set(id, { text, ...(isFolded && { isFolded }) });
    this.length += text.length;
    if (!isFolded) this.unfoldedLength += text.length;
    if (text === CLEARED && id > (this.cleared ?? '')) {
      this.cleared = id;
      this.#lastClearedAt = timeOf(id);
    }
    this.hasSpent ||= !!isFolded || id <= (this.cleared ?? '');
    return true;
  }

  delete(ids: Stamp[]): void {
    for (const id of ids) this.#byId.delete(id);
    if (ids.includes(this.cleared!)) this.cleared = undefined;
    this.#measure();
  }

  /** The base has these in it, and no others. */
  markFolded(ids: Stamp[]): void {
    const folded = new Set(ids);
    this.#byId.forEach((record, id) => (record.isFolded = folded.has(id)));
    this.#measure();
  }

  /** Whether the page that wrote this record had not heard of the last `clear()` that this one knows of. */
  predatesLastClear(text: string): boolean {
    return !!this.#lastClearedAt && (openChanges(text)?.since ?? Infinity) < this.#lastClearedAt;
  }

  textOf(id: Stamp): string {
    return this.#byId.get(id)!.text;
  }

  /**
   * The changes that a base at this version lacks, and the texts of those that do not fit it. Other
   * code that replaced the base has read all that was folded by then, and may have changed it since.
   */
  unfolded(version: number, isForeign: boolean): { usable: Changes[]; unusable: string[] } {
    const spent = new Set(this.spentIds);
    const ids = this.ids.filter((id) => !spent.has(id)).sort();
    const opened = ids
      .map((id) => this.textOf(id))
      .map((text) => ({ text, changes: openChanges(text) }));
    const due = opened.slice(
      isForeign ? opened.findLastIndex(({ changes }) => changes?.isCopy) + 1 : 0,
    );
    const fits = (changes: Changes | undefined): boolean => changes?.version === version;
    return {
      usable: due.flatMap(({ changes }) => (fits(changes) ? changes! : [])),
      unusable: due.flatMap(({ text, changes }) => (fits(changes) || changes?.isCopy ? [] : text)),
    };
  }

  #measure(): void {
    this.length = this.unfoldedLength = 0;
    for (const { text, isFolded } of this.#byId.values()) {
      this.length += text.length;
      if (!isFolded) this.unfoldedLength += text.length;
    }
    this.hasSpent = this.spentIds.length > 0;
  }
}
