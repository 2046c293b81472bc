/**
 * Holds what JSON cannot carry (functions, promises, instances) for as long as the monitor has an
 * entry that mentions it. The entry has an id in its place.
 */
export class ReferenceTable {
  /** Ids in a file that another page exported must not be taken for ours. */
  private readonly prefix = Math.random().toString(36).slice(2, 8);
  private readonly byValue = new Map<unknown, { id: string; entry: number }>();
  private readonly byId = new Map<string, unknown>();
  private count = 0;
  private entry = 0;

  constructor(private readonly maxAge: number) {}

  idOf(value: unknown): string {
    const id = this.byValue.get(value)?.id ?? `${this.prefix}-${++this.count}`;
    this.byValue.set(value, { id, entry: this.entry });
    this.byId.set(id, value);
    return id;
  }

  find(id: unknown): unknown {
    return this.byId.get(id as string);
  }

  /** Lets go of what only the entries that the monitor has dropped mention. */
  beginEntry(): void {
    this.entry++;
    for (const [value, { id, entry }] of this.byValue) {
      if (entry > this.entry - this.maxAge) continue;
      this.byValue.delete(value);
      this.byId.delete(id);
    }
  }
}
