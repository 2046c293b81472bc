import { isPlainObject } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { decode } from '../../codec/codec';
import { collection } from '../../features/collection/collection';
import type { Collection } from '../../features/collection/types';
import { transaction } from '../../runtime/graph/journal';
import { peek } from '../../runtime/graph/read';
import { findNode } from '../../runtime/store/handle';
import type { Caller } from '../entry';
import { malformed, type Change } from './messages';
import { applyPatches, applyToItems } from './patches';

/** How many changes are kept while an earlier one is missing. */
const MAX_EARLY_CHANGES = 1000;

/** The client's copy of what is served. Whatever throws leaves it at a whole revision. */
export class ServedCopy {
  revision = 0;
  owner: string | undefined;
  /** Holds the value of a keyed contract, outside every scope. */
  readonly items: Collection<unknown, unknown> | undefined;
  private unkeyed: unknown;
  /** The latest revision that the server is known to have. */
  private latest = 0;
  private readonly early = new Map<number, string>();

  constructor({ entry, options: { key, schema } }: Caller) {
    // With a schema, a value that is no list of keyed items has to reach that.
    if (key && !schema) this.items = collection([], { key, name: entry.name }) as never;
  }

  get value(): unknown {
    const { items } = this;
    return items ? peek(findNode(items)!) : this.unkeyed;
  }

  get isBehind(): boolean {
    return this.revision < this.latest;
  }

  expect(revision: number): void {
    this.latest = Math.max(this.latest, revision);
  }

  /** For another server, whose revisions have nothing to do with the last one's. */
  restart(revision: number, whole: string): void {
    this.#setWhole(revision, whole);
    this.latest = revision;
    this.early.clear();
  }

  replace(revision: number, whole: string): void {
    this.latest = revision;
    if (revision <= this.revision) return;
    this.#setWhole(revision, whole);
    for (const early of this.early.keys()) if (early <= revision) this.early.delete(early);
    this.#applyEarly();
  }

  change({ revision, patches }: Change): void {
    if (revision <= this.revision || revision > this.revision + MAX_EARLY_CHANGES) return;
    this.early.set(revision, patches);
    this.#applyEarly();
  }

  #applyEarly(): void {
    for (let patches; (patches = this.early.get(this.revision + 1)) !== undefined;) {
      this.early.delete(this.revision + 1);
      this.#patch(decode(patches));
      this.revision++;
    }
  }

  #patch(patches: unknown): void {
    if (!Array.isArray(patches)) throw malformed('patches');
    transaction(() => {
      const rest = this.items ? applyToItems(this.items, patches) : patches;
      if (rest.length) this.#set(applyPatches({ owner: this.owner, value: this.value }, rest));
    });
  }

  /** Equal parts keep their identity, so that their readers see no change. */
  #setWhole(revision: number, whole: string): void {
    this.#set(reconcile({ value: this.value }, decode(whole)));
    this.revision = revision;
  }

  #set(served: unknown): void {
    if (!isPlainObject(served)) throw malformed('value');
    const { owner, value } = served;
    if (owner !== undefined && typeof owner !== 'string') throw malformed('value');
    if (!this.items) this.unkeyed = value;
    // To write the same array again would count as an edit in place.
    else if (value !== this.value) this.items.set(owner === undefined ? [] : (value as unknown[]));
    this.owner = owner;
  }
}
