import { isPlainObject } from '../../data/plain';
import { reconcile } from '../../data/reconcile';
import { decode } from '../../codec/codec';
import { malformed, type Change, type Served } from './messages';
import { applyPatches } from './patches';

/** How many changes are kept while an earlier one is missing. */
const MAX_EARLY_CHANGES = 1000;

/** The client's copy of what one server serves. Whatever throws leaves it at a whole revision. */
export class ServedCopy {
  served: Served;
  /** The latest revision that the server is known to have. */
  private latest = 0;
  private readonly early = new Map<number, string>();

  /** Equal parts of `previous` keep their identity, so that their readers see no change. */
  constructor(
    public revision: number,
    whole: string,
    previous: Served | undefined,
  ) {
    this.served = reconcile(previous, checked(decode(whole)));
  }

  get isBehind(): boolean {
    return this.revision < this.latest;
  }

  expect(revision: number): void {
    this.latest = Math.max(this.latest, revision);
  }

  replace(revision: number, whole: string): void {
    this.latest = revision;
    if (revision <= this.revision) return;
    this.served = reconcile(this.served, checked(decode(whole)));
    this.revision = revision;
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
      this.served = checked(applyPatches(this.served, decode(patches)));
      this.revision++;
    }
  }
}

function checked(served: unknown): Served {
  if (isPlainObject(served) && ['string', 'undefined'].includes(typeof served.owner)) return served;
  throw malformed('value');
}
