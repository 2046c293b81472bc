import { ABSENT, type Path } from '../data/path';
import { originalOf } from '../data/snapshot';
import { LOADED, writeTimeAt } from '../replica/write-times';
import type { GraphNode } from '../runtime/protocol';
import type { Part } from '../writes/parts';
import { TOMBSTONE, type PathEdit } from './marks';
import { decodeEdits, type ChangeBody } from './messages';
import type { Replica } from './replica';
import { encodeSendable, type OnUnsendable } from './sendable';
import { toKeyedPaths } from './shared-form';

export interface PublisherEvents {
  send(change: ChangeBody): void;
  unsendable: OnUnsendable;
}

/** The fewest writes between two sweeps. */
const SWEEP_INTERVAL = 64;
/** A tombstone keeps a removed key from coming back with a peer that has yet to hear of it. */
const KEPT_TOMBSTONES = 64;

/** Applies this page's edits to the replica, and sends them. Values and paths are in the shared form. */
export class Publisher {
  private writesUntilSweep = SWEEP_INTERVAL;

  constructor(
    private readonly replica: Replica,
    private readonly own: GraphNode,
    private readonly lists: Part[],
    private readonly events: PublisherEvents,
  ) {}

  /** Sends what `shared` has at `paths` as one change. */
  write(shared: unknown, paths: Path[], isLoaded?: boolean): void {
    if (!paths.length) return;
    const edits = this.replica.draft(shared, paths).map(({ path, value, hides }): PathEdit => {
      const isTombstone = value === ABSENT && !hides.length;
      return { path, value: originalOf(value), hides: isTombstone ? [TOMBSTONE] : hides };
    });
    this.send(isLoaded ? edits.map((edit) => this.withStoredTime(edit)) : edits);
    if (!--this.writesUntilSweep) this.#sweep();
  }

  /** A value from storage is no new write, and must not beat one that was made since. */
  withStoredTime(edit: PathEdit): PathEdit {
    const [path] = toKeyedPaths([edit.path], this.lists);
    const time = path && writeTimeAt(this.own, 'storage', path);
    return { ...edit, time: time || LOADED };
  }

  send(edits: PathEdit[]): void {
    const text = encodeSendable(edits, this.events.unsendable);
    if (!text) return;
    // Decoding gives the replica a private copy, and the very value that its peers get.
    this.events.send({ type: 'change', ...this.replica.write(decodeEdits(text)), edits: text });
  }

  /** Clears old tombstones, and the marks that a race left under a removed parent. */
  #sweep(): void {
    const { replica } = this;
    const removals = replica.draft(replica.value, [
      ...replica.stranded(),
      ...replica.oldTombstones(KEPT_TOMBSTONES),
    ]);
    // Only removals that change no value are sent, since those cannot undo a write on its way here.
    this.send(removals.filter(({ value, hides }) => value === ABSENT && !hides.length));
    // A sweep visits every mark, so it waits for as many writes.
    this.writesUntilSweep = Math.max(SWEEP_INTERVAL, replica.markCount);
  }
}
