// Peers on a bad network, driven by a seed. What they write is up to a `Subject`.

import { expect, vi } from 'vitest';
import { clock } from '../src/replica/stamps';
import type { Writable } from '../src/index';
import { sync, type Sync, type Transport } from '../src/sync/index';
import { deliver, Network, type Delivery } from './network';

export class Dice {
  constructor(private state: number) {}

  /** A whole number from 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % limit;
  }

  oneIn(count: number): boolean {
    return !this.below(count);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}

export interface Subject<S extends Writable<any> = any> {
  create(dice: Dice): S;
  /** Writes where other peers write too. */
  contest(store: S, dice: Dice): void;
  /** Writes to a path that nobody else touches. */
  sign(store: S, signature: string): void;
  signatures(store: S): string[];
}

interface Page {
  store: Writable<unknown>;
  syncs: Map<Network, Sync>;
  /** Each tab has a clock of its own, so two can stamp a write with the same time. */
  clock: number;
  /** The signatures that this page has written or shown. */
  known: Set<string>;
}

const MAX_PEERS = 6;
const STEPS = 80;

export class Simulation {
  private readonly dice: Dice;
  private readonly queue: Delivery[] = [];
  private readonly networks: Network[];
  private readonly pages: Page[] = [];
  private readonly errors: string[] = [];
  private signed = 0;

  /** Needs fake timers. */
  constructor(
    seed: number,
    private readonly subject: Subject,
  ) {
    const dice = (this.dice = new Dice(seed));
    this.networks = Array.from({ length: 1 + dice.below(3) }, () => new Network(this.queue));
  }

  run(): void {
    const { dice } = this;
    vi.setSystemTime(1_800_000_000_000);
    const ids = vi.spyOn(Math, 'random').mockImplementation(() => dice.below(2 ** 32) / 2 ** 32);
    try {
      for (let count = 2 + dice.below(MAX_PEERS - 1); count--;) this.open();
      for (let round = 0; round < 2; round++) {
        // From a network that keeps up to one that hardly delivers.
        const pace = dice.pick([1, 4, 16]);
        for (let step = 0; step < STEPS; step++) this.step(pace);
        this.settle();
        this.writeInPeace();
      }
      expect(this.errors).toEqual([]);
    } finally {
      for (const { syncs } of this.pages) syncs.forEach(({ stop }) => stop());
      ids.mockRestore();
    }
  }

  private step(pace: number): void {
    const { dice, pages, subject } = this;
    const page = dice.pick(pages);
    const roll = dice.below(20);
    if (roll < 9) this.on(page, () => subject.contest(page.store, dice));
    else if (roll < 13) this.sign(page);
    else if (roll < 15 && pages.length < MAX_PEERS) this.open();
    else if (roll === 15 && pages.length > 2) this.close(page);
    else if (roll === 16) this.toggle(page, dice.pick(this.networks));
    else if (roll === 17) vi.advanceTimersByTime(dice.pick([1, 1, 50, 2000]));
    for (let count = dice.below(pace + 1); count-- && this.queue.length;) this.deliverAny();
  }

  private open(): void {
    const { dice, networks, subject } = this;
    const page: Page = {
      store: subject.create(dice),
      syncs: new Map(),
      clock: 0,
      known: new Set(),
    };
    this.pages.push(page);
    if (dice.oneIn(4)) subject.contest(page.store, dice);
    if (dice.oneIn(4)) this.sign(page);
    const home = dice.pick(networks);
    for (const each of networks) if (each === home || dice.oneIn(3)) this.toggle(page, each);
  }

  private close(page: Page): void {
    for (const network of [...page.syncs.keys()]) this.toggle(page, network);
    this.pages.splice(this.pages.indexOf(page), 1);
  }

  private toggle(page: Page, network: Network): void {
    const running = page.syncs.get(network);
    page.syncs.delete(network);
    if (running) return this.on(page, running.stop);
    const transport: Transport = {
      connect: (client) =>
        network.transport().connect({
          ...client,
          receive: (message) => this.on(page, () => client.receive(message)),
        }),
    };
    const onError = (error: Error) => this.errors.push(error.message);
    this.on(page, () =>
      page.syncs.set(network, sync(page.store, { name: 's', transport, onError })),
    );
  }

  private sign(page: Page): void {
    const signature = `s${this.signed++}`;
    page.known.add(signature);
    this.on(page, () => this.subject.sign(page.store, signature));
  }

  /** Runs a job as that page, which must not lose a write that it has shown. */
  private on(page: Page, job: () => void): void {
    clock().time = page.clock;
    job();
    page.clock = clock().time;
    const shown = new Set(this.subject.signatures(page.store));
    for (const signature of page.known) {
      if (!shown.has(signature)) throw new Error(`The write ${signature} was lost.`);
    }
    page.known = shown;
  }

  private deliverAny(): void {
    const { dice, queue } = this;
    const index = dice.below(queue.length);
    const delivery = queue[index];
    if (!dice.oneIn(10)) queue.splice(index, 1);
    deliver(delivery);
  }

  /** The channel must fall silent, for good, with all peers that can reach each other equal. */
  private settle(): void {
    for (let count = 0; this.queue.length || vi.getTimerCount(); count++) {
      if (count === 20_000) throw new Error('The peers never fall silent.');
      if (this.queue.length) this.deliverAny();
      else vi.advanceTimersToNextTimer();
    }
    for (const page of this.pages) this.expectEverywhere(page, page.store.get());
  }

  /** With no race, all must end on exactly what was written: nothing old may show through. */
  private writeInPeace(): void {
    for (let count = 0; count < 4; count++) {
      const page = this.dice.pick(this.pages);
      this.on(page, () => this.subject.contest(page.store, this.dice));
      const written = structuredClone(page.store.get());
      this.settle();
      this.expectEverywhere(page, written);
    }
  }

  private expectEverywhere(from: Page, value: unknown): void {
    const reached = new Set([from]);
    for (const { syncs, store } of reached) {
      expect(store.get()).toEqual(value);
      for (const other of this.pages) {
        if ([...syncs.keys()].some((network) => other.syncs.has(network))) reached.add(other);
      }
    }
  }
}
