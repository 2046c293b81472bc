import { diff } from '../data/diff';
import { isKeyed } from '../data/overlay';
import { ABSENT, findIn, getIn, startsWith } from '../data/path';
import { isPlainObject } from '../data/plain';
import type { Binding } from '../writes/binding';
import { watchEarlyResets, type EarlyResets } from '../replica/early-resets';
import { provenanceOf, RANKS } from '../replica/provenance';
import { writeTimeAt } from '../replica/write-times';
import type { Source } from '../runtime/protocol';
import type { Part } from '../writes/parts';
import { NO_VALUE, type Base } from './bases';
import type { PathEdit } from './marks';
import type { Publisher } from './publisher';
import type { Replica } from './replica';
import { fromShared, toSharedPath } from './shared-form';
import { peerOf } from './stamps';

/**
 * Applies the start-up ranking between a store and its peers. What the store began with or loaded
 * becomes a base of the replica, and the winning base goes into the store's provenance.
 */
export class StartUp {
  /** Set when the page comes out of the back/forward cache, long after it has loaded. */
  hasReturned = false;
  /** Stopped when a peer has answered, or none has in time. */
  readonly earlyResets: EarlyResets;
  /** The highest-ranking source of the store's value at the last look. */
  private source: Source | undefined;
  private hasLoaded = false;
  /** The value that this page began with or loaded, and the winning base last compared with it. */
  private ownBase: { rank: number; value: unknown; comparedWith?: Base } | undefined;
  /** The peer's base that the store's provenance has on record. */
  private recordedBase: Base | undefined;

  constructor(
    private readonly replica: Replica,
    private readonly binding: Binding,
    private readonly lists: Part[],
    private readonly publisher: Publisher,
  ) {
    this.earlyResets = watchEarlyResets(binding.own);
  }

  get hasBase(): boolean {
    return !!this.source;
  }

  /** Whether the store's value has a source that the replica has no base from. */
  get needsBase(): boolean {
    const { source } = provenanceOf(this.binding.own);
    return !this.source || (source !== this.source && source !== 'peer');
  }

  /** A store loads once. What storage brings it after that are the writes of other pages. */
  get isPastLoading(): boolean {
    const { own } = this.binding;
    // The `persist` of release 0.1 gives no write times. The parts of a view may load one by one.
    const hasLoadedWhole = this.hasLoaded && !own.parents;
    return this.hasReturned || hasLoadedWhole || writeTimeAt(own, 'storage', []) !== undefined;
  }

  /** From now on the store's present source is no reason for a new base. */
  noteSource(): void {
    this.source = provenanceOf(this.binding.own).source;
  }

  /** `value` is in the shared form, or `ABSENT` if it cannot be sent. Returns whether it could win. */
  addBase(source: Source, value: unknown): boolean {
    this.noteSource();
    this.recordedBase = undefined;
    this.hasLoaded ||= source === 'storage';
    const rank = Math.min(RANKS[source], RANKS.storage);
    this.ownBase = value === ABSENT ? undefined : { rank, value };
    return this.replica.addBase(this.ownBase?.rank ?? NO_VALUE, this.ownBase?.value);
  }

  /**
   * A peer's base that was never saved must not remove what this page has loaded, nor the default
   * keys that the peer's code lacks. Those are sent as edits, wherever nobody has written.
   */
  completeBase(): void {
    const { replica, publisher, ownBase } = this;
    const { base } = replica;
    if (!ownBase || ownBase.comparedWith === base) return;
    ownBase.comparedWith = base;
    if (base.joined === replica.joined || base.rank === RANKS.storage) return;
    const differences = diff(base.value, ownBase.value);
    const hasOnlyMoreKeys =
      base.rank === ownBase.rank && differences.every(({ after }) => after !== ABSENT);
    const paths = differences.flatMap(({ path, before }) => {
      const isNewKey = before === ABSENT && isPlainObject(getIn(base.value, path.slice(0, -1)));
      const isMissed = ownBase.rank === RANKS.storage || (isNewKey && hasOnlyMoreKeys);
      return isMissed && !replica.timeAt(path, true) ? [path] : [];
    });
    const edits = replica.draft(ownBase.value, paths);
    publisher.send(edits.map((edit) => publisher.withStoredTime(edit)));
  }

  /**
   * Call after a peer's state or base has replaced the value `before`. Brings back each object that the
   * peers lack, and that this page wrote into before it could know so.
   */
  keepEarlyWrites(before: unknown): void {
    const { replica, publisher } = this;
    const lost = replica
      .stranded()
      .filter((path) => isKeyed(findIn(before, path)) && replica.wroteLastBelow(path));
    // It is as old as the write inside it, so that a later removal still wins.
    const withTime = (edit: PathEdit): PathEdit =>
      replica.timeAt(edit.path)
        ? { ...edit, time: replica.timeAt(edit.path, true) }
        : publisher.withStoredTime(edit);
    publisher.send(replica.draft(before, lost).map(withTime));
  }

  /** As `keepEarlyWrites`, for a reset that could not remove what the page had yet to receive. */
  keepEarlyResets(before: unknown): void {
    const resets = this.earlyResets.paths.map((path) => toSharedPath(path, this.lists));
    if (!resets.length) return;
    const paths = diff(this.replica.value, before)
      .map(({ path }) => path)
      .filter((path) => resets.some((reset) => startsWith(path, reset)));
    this.publisher.write(before, paths);
  }

  /** Records a peer's winning base as the store's source, so that no lower source replaces it. */
  recordWinner(): void {
    const { base, joined, firstWrite } = this.replica;
    if (base.joined === joined || base.rank === NO_VALUE || this.source === 'peer') return;
    const isFinal = base.rank === RANKS.storage || (firstWrite && firstWrite < joined);
    if (isFinal) return this.#recordPeer();
    if (base === this.recordedBase) return;
    const source = base.rank === RANKS.server ? 'server' : 'initial';
    this.binding.recordSource(source, fromShared(base.value, this.lists));
    this.recordedBase = base;
    this.noteSource();
  }

  stop(): void {
    const { replica } = this;
    this.earlyResets.stop();
    // Nothing will put peers' writes back from now on, so a value that loads late must not come in.
    if (replica.summary().seen.some((stamp) => peerOf(stamp) !== replica.peer)) this.#recordPeer();
  }

  #recordPeer(): void {
    this.source = 'peer';
    this.binding.recordSource('peer');
  }
}
