import { deepEqual } from '../../data/deep-equal';
import { ABSENT, findIn, type Path } from '../../data/path';
import { same } from '../../data/plain';
import { provenanceOf, writtenPaths } from '../../external/apply';
import { afterBatch } from '../../runtime/graph/after-batch';
import { batch } from '../../runtime/graph/flush';
import type { GraphNode, Source } from '../../runtime/shared-format';
import type { Writable } from '../../runtime/store/types';
import type { Change as StoreChange } from '../../writes/changes';
import { SOURCES, type Base } from './bases';
import type { Edit } from './marks';
import { decodeEdits, type ChangeBody } from './messages';
import { Mirror } from './mirror';
import { changedPaths, copyPaths, isKeyed } from './paths';
import { recordBase } from './record';
import { Replica } from './replica';
import { encodeSendable, sendableCopy, type OnUnsendable } from './sendable';
import { shapeOf, type Shape } from './shape';
import { peerOf } from './stamps';

export interface Outlet {
  send(change: ChangeBody): void;
  /** This page has loaded a value that may become everybody's base. */
  rebased(): void;
  unsendable: OnUnsendable;
  refused(error: unknown): void;
}

/** Marks that a race left under a removed parent are cleared once in this many writes. */
const SWEEP_INTERVAL = 64;

/** Keeps a store and its replica in step. Call it in the store's scope, within a batch. */
export class Binding {
  readonly replica = new Replica();
  /** Start-up is long over, so storage can bring nothing but the writes of other pages. */
  hasReturned = false;
  private readonly shape: Shape;
  private readonly mirror: Mirror;
  /** The replica's value as far as the store has taken it. It lags where the store refused. */
  private accepted: unknown;
  /** The best source that the store had heard from at the last look. */
  private source: Source | undefined;
  /** The peer's base that the store last went on record with. */
  private recorded: Base | undefined;
  private hasLoaded = false;
  private writes = 0;
  private offers = 0;

  constructor(
    private readonly store: Writable<unknown>,
    private readonly own: GraphNode,
    private readonly outlet: Outlet,
  ) {
    this.shape = shapeOf(own);
    this.mirror = new Mirror(store, this.shape);
  }

  /** Takes in all that happened to the store while nobody watched it. */
  start(): void {
    const isFirst = !this.source;
    const current = this.store.get();
    let known: Path[] = [];
    let mayWin = false;
    if (this.hasNewSource()) {
      known = writtenPaths(this.store).flatMap(this.shape.locate);
      if (!isFirst) {
        // Told from echoes now, since the new base has them in it.
        this.mirror.advance(current, true);
        known = this.withoutEchoes(known);
      }
      const { source, base } = provenanceOf(this.own);
      mayWin = this.takeBase(source, base);
    }
    const changed = this.mirror.advance(current, true);
    this.publish([...known, ...(isFirst ? changed : this.withoutEchoes(changed))]);
    // After the writes, or peers would show them as part of a base that may yet lose.
    if (mayWin && !isFirst) this.outlet.rebased();
    this.show();
  }

  /** Nothing will put peers' writes back from now on, so a value that loads late must not come in. */
  stop(): void {
    const { replica } = this;
    if (replica.summary().seen.some((stamp) => peerOf(stamp) !== replica.peer))
      this.closeProvenance();
  }

  takeChanges(changes: StoreChange<unknown>[]): void {
    let paths: Path[] = [];
    let isRebased = false;
    for (const { value, origin, inPlace } of changes) {
      const isShown = origin === 'peer' || origin === 'server';
      if (isShown && !inPlace && this.mirror.wrote(value)) continue;
      // A store loads once. What storage brings it after that, somebody has just written.
      const isPastLoading = this.hasReturned || (this.hasLoaded && !this.own.parents);
      const isLoading = origin === 'storage' && !isPastLoading;
      if (origin === 'server' || isLoading) {
        // The new base has these writes in it, and would make them look like echoes.
        this.publish(this.withoutEchoes(paths.splice(0)));
        if (this.takeBase(origin, value)) this.outlet.rebased();
        isRebased = true;
      } else {
        // Or the next look would take the store's record of it for a new base.
        if (origin === 'storage') this.source = provenanceOf(this.own).source;
        paths = paths.concat(this.mirror.advance(value, inPlace));
      }
    }
    const news = this.withoutEchoes(paths);
    this.publish(news);
    if (isRebased) this.show();
    // This write may have corrected what the store refused.
    else if (news.length && this.isLagging) this.offer();
  }

  /** Takes in a value that arrived without changing the store, which no watcher hears of. */
  refresh(): void {
    if (this.hasNewSource()) this.start();
  }

  /** Lets `learn` add to the replica, and shows the result in the store as one change. */
  receive(learn: () => void, isCatchingUp: boolean): void {
    const { replica } = this;
    const before = replica.value;
    learn();
    if (isCatchingUp) {
      // This page wrote into an object that the others lack, without having had a chance to know.
      const lost = replica
        .stranded()
        .filter((path) => isKeyed(findIn(before, path)) && replica.wroteLastBelow(path));
      this.send(replica.draft(before, lost));
    }
    this.show(before);
  }

  private hasNewSource(): boolean {
    const { source } = provenanceOf(this.own);
    return !this.source || (source !== this.source && source !== 'peer');
  }

  /** Returns whether it could become everybody's base. */
  private takeBase(source: Source, value: unknown): boolean {
    this.source = provenanceOf(this.own).source;
    this.recorded = undefined;
    this.hasLoaded ||= source === 'storage';
    this.mirror.reset(value);
    const copy = sendableCopy(this.mirror.value, this.outlet.unsendable);
    const rank = SOURCES.indexOf(source === 'peer' ? 'storage' : source);
    const mayWin =
      copy === ABSENT ? this.replica.addBase(0, undefined) : this.replica.addBase(rank, copy);
    this.accepted = copy === ABSENT ? this.replica.value : copy;
    return mayWin;
  }

  private withoutEchoes(paths: Path[]): Path[] {
    const { mirror, replica } = this;
    return paths.filter(
      (path) => !deepEqual(findIn(mirror.value, path), findIn(replica.value, path)),
    );
  }

  private publish(paths: Path[]): void {
    if (!paths.length) return;
    const { replica } = this;
    const wasLevel = !this.isLagging;
    const edits = replica.draft(this.mirror.value, paths);
    this.send(edits);
    const written = edits.map(({ path }) => path);
    this.accepted = wasLevel ? replica.value : copyPaths(this.accepted, replica.value, written);
    if (++this.writes % SWEEP_INTERVAL === 0) this.sweep();
  }

  private sweep(): void {
    const { replica } = this;
    const wasLevel = !this.isLagging;
    // Removing what is not there, and hiding nothing, cannot undo a write that is on its way.
    const removals = replica.draft(replica.value, replica.stranded());
    this.send(removals.filter(({ value, hides }) => value === ABSENT && !hides.length));
    if (wasLevel) this.accepted = replica.value;
  }

  private send(edits: Edit[]): void {
    const text = encodeSendable(edits, this.outlet.unsendable);
    if (!text) return;
    // Decoding gives the replica a private copy, and the very value that its peers get.
    this.outlet.send({ type: 'change', ...this.replica.write(decodeEdits(text)), edits: text });
  }

  /** `before` is the replica's value before the message that is being shown, if there is one. */
  private show(before: unknown = this.accepted): void {
    const wasLagging = !same(before, this.accepted);
    // What the store refused earlier must not hold this message back, and may pass along with it.
    let refusal = this.offer(before);
    if (wasLagging && !this.offer()) refusal = undefined;
    if (refusal) this.outlet.refused(refusal.error);
  }

  /** Writes to the store what has changed in the replica since it was `since`. */
  private offer(since: unknown = this.accepted): { error: unknown } | undefined {
    const { accepted } = this;
    const { value, base, firstWrite } = this.replica;
    const paths = changedPaths(since, value);
    const turn = ++this.offers;
    try {
      this.mirror.write(value, paths, {
        // What nobody wrote or saved must not be saved, or it would outrank the next server value.
        origin: firstWrite || SOURCES[base.rank] === 'storage' ? 'peer' : 'server',
        taken: () => {
          this.accepted = same(since, accepted) ? value : copyPaths(accepted, value, paths);
          if (!this.isLagging) this.settleProvenance();
        },
        delayed: (finish) => batch(() => afterBatch(() => this.finishOffer(finish, turn))),
      });
    } catch (error) {
      return { error };
    }
  }

  /** A delayed write is a whole value, and so takes back what the store has had since. */
  private finishOffer(finish: () => void, turn: number): void {
    try {
      const { accepted } = this;
      finish();
      const isTaken = !same(accepted, this.accepted);
      if (isTaken && turn === this.offers && this.isLagging) this.offer();
    } catch (error) {
      this.outlet.refused(error);
    }
  }

  private get isLagging(): boolean {
    return !same(this.accepted, this.replica.value);
  }

  /** A value from storage or the server is turned away once no base of this page can win. */
  private settleProvenance(): void {
    const { base, joined, firstWrite } = this.replica;
    const source = SOURCES[base.rank]!;
    if (base.joined === joined || source === 'none' || this.source === 'peer') return;
    if (source === 'storage' || (firstWrite && firstWrite < joined)) return this.closeProvenance();
    if (base === this.recorded) return;
    recordBase(this.own, source, this.shape.unshare(base.value), this.store.get());
    this.recorded = base;
    this.source = provenanceOf(this.own).source;
  }

  private closeProvenance(): void {
    const current = this.store.get();
    recordBase(this.own, 'peer', current, current);
    this.source = 'peer';
  }
}
