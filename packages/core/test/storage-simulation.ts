// Tabs, iframes and workers that share one storage key and one sync channel, driven by a seed.
// Every write stores a number of its own, so the final text says which write it has at each path.

import { vi } from 'vitest';
import { clock } from '../src/replica/stamps';
import { idle } from './storages';
import { Dice } from './sync-simulation';

/**
 * - `local`: synchronous, with storage events that come late, as `localStorage` in one process.
 * - `cached`: as `local`, but each tab reads a cache that lags, as across Chromium's processes.
 * - `swap`: asynchronous, with a compare-and-swap, as IndexedDB.
 * - `locked`: asynchronous, on a page with Web Locks.
 * - `plain`: asynchronous, with nothing that keeps two saves apart.
 */
export const MEDIA = ['local', 'cached', 'swap', 'locked', 'plain'] as const;
type Medium = (typeof MEDIA)[number];

interface Write {
  id: number;
  /** A key of `settings`, or the id of an item. */
  path: string;
  isRemoval: boolean;
  /** The writes to this path that its page had shown, and all that those came after. */
  after: Set<Write>;
  isFlushed: boolean;
}

interface Page {
  store: any;
  items: any;
  saved?: any;
  storage?: any;
  version?: number;
  isOpen: boolean;
  /** Each page has a hybrid clock of its own, and a stream of tasks that keep their order. */
  clock: number;
  tasks: (() => void)[];
  cache: Map<string, string>;
  /** This page's writes to its cache that the disk has yet to confirm. */
  unconfirmed: number;
  listeners: Set<(event: object) => void>;
  written: Write[];
  shown: Set<Write>;
  /** Its values, as the trace last gave them. */
  text?: string;
  ends: (() => void)[];
}

const KEY = 'k';
const SETTINGS = ['a', 'b', 'c'];
const HOUR = 3_600_000;

export class StorageSimulation {
  /** What happened, for reading a failure. */
  readonly trace: string[] = [];
  private readonly dice: Dice;
  private readonly medium: Medium;
  private readonly disk = new Map<string, string>();
  private readonly pages: Page[] = [];
  private readonly writes: Write[] = [];
  /** Messages, which may overtake each other. */
  private readonly messages: (() => Promise<void>)[] = [];
  private readonly clients = new Map<any, Page>();
  private lock: Promise<unknown> = Promise.resolve();
  private current: Page | undefined;
  private isHealthy = false;
  private readonly setTimeout = setTimeout.bind(globalThis);

  /** Needs fake timers. `library` has the exports of core, `/persist` and `/sync`. */
  constructor(
    seed: number,
    private readonly library: any,
  ) {
    this.dice = new Dice(seed);
    this.medium = MEDIA[seed % MEDIA.length];
  }

  /** Returns how many flushed writes it checked. Throws if one was lost. */
  async run(): Promise<number> {
    const { dice } = this;
    vi.setSystemTime(1_800_000_000_000);
    const ids = vi.spyOn(Math, 'random').mockImplementation(() => dice.below(2 ** 32) / 2 ** 32);
    vi.stubGlobal('isSecureContext', this.medium === 'locked');
    vi.stubGlobal('navigator', { locks: { request: this.requestLock } });
    try {
      for (let count = 2 + dice.below(2); count--;) await this.open();
      const pace = dice.pick([1, 3, 10]);
      for (let step = 0; step < 50; step++) {
        await this.step();
        for (let count = dice.below(pace + 1); count--;) await this.deliver();
      }
      await this.settle();
      return this.check();
    } finally {
      for (const page of this.openPages) this.close(page);
      vi.clearAllTimers();
      vi.unstubAllGlobals();
      ids.mockRestore();
    }
  }

  private get openPages(): Page[] {
    return this.pages.filter(({ isOpen }) => isOpen);
  }

  private async step(): Promise<void> {
    const { dice, openPages } = this;
    const page = dice.pick(openPages);
    const roll = dice.below(20);
    if (roll < 9) await this.on(page, () => this.write(page));
    else if (roll < 14) await this.on(page, () => this.flush(page));
    else if (roll < 16 && openPages.length < 5) await this.open();
    else if (roll === 16 && openPages.length > 2 && this.mayClose(page)) this.close(page);
    else if (roll === 17) await this.passTime(dice.pick([1, 300, 11_000]));
    else if (roll === 18 && dice.oneIn(2)) {
      const jump = dice.pick([-HOUR, HOUR]);
      this.trace.push(`the clock jumps ${jump}`);
      vi.setSystemTime(Date.now() + jump);
    }
  }

  /** Where nothing keeps two saves apart, the one that was replaced is repaired by an open page. */
  private mayClose({ saved }: Page): boolean {
    return !saved || (this.medium !== 'cached' && this.medium !== 'plain');
  }

  private async open(): Promise<void> {
    const { dice, library } = this;
    const page = {
      ...this.createStores(),
      ...{ isOpen: true, clock: 0, tasks: [], cache: new Map(this.disk), unconfirmed: 0 },
      ...{ listeners: new Set(), written: [], shown: new Set(), ends: [] },
      version: dice.pick([undefined, 1, 1, 1, 2]),
    } as Page;
    const persists = !this.pages.length || page.version === undefined || !dice.oneIn(4);
    const debounce = dice.pick([0, 0, 200]);
    this.pages.push(page);
    const starts = [
      () => {
        if (!persists) return;
        const addEventListener = (type, listener) =>
          type === 'storage' && page.listeners.add(listener);
        vi.stubGlobal('window', { addEventListener, removeEventListener() {} });
        const storage = (page.storage = this.storageFor(page));
        const options = { key: KEY, storage, debounce, onError() {} };
        page.saved = library.persist(page.store, options);
        page.ends.push(page.saved.stop);
      },
      () => {
        if (page.version === undefined) return;
        const options = { name: 's', version: page.version, onError() {} };
        page.ends.push(
          library.sync(page.store, { ...options, transport: this.transportFor(page) }).stop,
        );
      },
    ];
    if (dice.oneIn(2)) starts.reverse();
    this.note(page, `opens: persist ${persists}, debounce ${debounce}, sync ${page.version}`);
    await this.on(page, () => starts.forEach((start) => start()));
  }

  private createStores(): Pick<Page, 'store' | 'items'> {
    const { collection, combine, createStore } = this.library;
    const items = collection([], { key: ({ id }) => id });
    return { items, store: combine({ items, settings: createStore({ a: 0, b: 0, c: 0 }) }) };
  }

  /** Nothing that it does from now on reaches the storage or a peer. */
  private close(page: Page): void {
    this.note(page, 'closes');
    page.isOpen = false;
    page.ends.forEach((end) => end());
  }

  private write(page: Page): void {
    const { dice, writes, library } = this;
    const id = writes.length + 1;
    const present = page.items.get().map((item) => item.id);
    const kind = dice.pick(present.length ? ['set', 'add', 'edit', 'remove'] : ['set', 'add']);
    const path =
      kind === 'set' ? dice.pick(SETTINGS) : kind === 'add' ? `i${id}` : dice.pick<string>(present);
    const seen = [...page.shown].filter((write) => write.path === path);
    const after = new Set(seen.flatMap((write) => [write, ...write.after]));
    const write = { id, path, isRemoval: kind === 'remove', after, isFlushed: false };
    writes.push(write);
    page.written.push(write);
    page.shown.add(write);
    this.note(page, `write ${id}: ${kind} ${path}`);
    if (kind === 'set') library.field(page.store, 'settings', path).set(id);
    else if (kind === 'remove') page.items.remove(path);
    else page.items.put({ id: path, value: id });
  }

  private flush(page: Page): void {
    const written = [...page.written];
    const confirm = () => {
      if (!page.isOpen) return;
      this.note(page, `flushed ${written.map(({ id }) => id)}`);
      for (const write of written) write.isFlushed = true;
    };
    page.saved?.flush().then(confirm, () => {});
  }

  /** Runs a task of a page, and the promises that it settles. */
  private async on(page: Page, task: () => void): Promise<void> {
    if (!page.isOpen) return;
    this.enter(page);
    task();
    await idle();
    const values = valuesOf(page.store.get());
    for (const id of values.values()) if (id) page.shown.add(this.writes[id - 1]);
    const text = [...values].map((entry) => entry.join('=')).join(' ');
    if (text !== page.text) this.note(page, `shows ${(page.text = text)}`);
  }

  private enter(page: Page): void {
    if (this.current) this.current.clock = clock().time;
    clock().time = (this.current = page).clock;
    // The page's timers must run on its clock too.
    vi.stubGlobal('setTimeout', (job, delay, ...args) =>
      this.setTimeout(() => page.isOpen && (this.enter(page), job(...args)), delay),
    );
  }

  private async passTime(milliseconds: number): Promise<void> {
    this.trace.push(`${milliseconds} ms pass`);
    await vi.advanceTimersByTimeAsync(milliseconds);
  }

  private async deliver(): Promise<boolean> {
    const { dice, messages } = this;
    const busy = this.openPages.filter(({ tasks }) => tasks.length);
    if (!busy.length && !messages.length) return false;
    if (messages.length && (!busy.length || dice.oneIn(2))) {
      await messages.splice(dice.below(messages.length), 1)[0]();
    } else {
      const page = dice.pick(busy);
      await this.on(page, page.tasks.shift()!);
    }
    return true;
  }

  private transportFor(page: Page) {
    const { clients } = this;
    const send = (message) => {
      const text = JSON.stringify(message);
      for (const [client, to] of page.isOpen ? clients : []) {
        const receive = () => {
          this.note(
            to,
            `gets ${message.type} from ${this.pages.indexOf(page)} ${message.entries ?? ''}`,
          );
          client.receive(JSON.parse(text));
        };
        if (to !== page) this.messages.push(() => this.on(to, receive));
      }
    };
    return {
      connect: (client) => (
        clients.set(client, page),
        { send, close: () => clients.delete(client) }
      ),
    };
  }

  private storageFor(page: Page) {
    const { dice, disk, medium } = this;
    const isSync = medium === 'local' || medium === 'cached';
    const call = (effect: () => unknown) => {
      const fault = this.isHealthy ? 0 : dice.below(16);
      const attempt = () => {
        if (!page.isOpen || fault === 1) throw new Error('The disk is busy');
        return effect();
      };
      if (isSync) return attempt();
      return new Promise((resolve, reject) => {
        if (fault === 2) return this.note(page, 'a call hangs');
        page.tasks.push(() => {
          try {
            const result = attempt();
            // The call took effect, and its answer is an error, or never comes.
            if (fault === 3) throw new Error('The answer was lost');
            if (fault !== 4) page.tasks.push(() => resolve(result));
          } catch (error) {
            reject(error);
          }
        });
      });
    };
    const read = (key) => (medium === 'cached' ? page.cache : disk).get(key) ?? null;
    const write = (key, text) => {
      this.note(page, `stores ${key} ${text}`);
      disk.set(key, text);
      page.cache.set(key, text);
      if (!isSync || key !== KEY) return true;
      page.unconfirmed++;
      for (const other of this.openPages) {
        other.tasks.push(() => {
          if (other === page) return void page.unconfirmed--;
          if (!other.unconfirmed) other.cache.set(key, text);
          this.note(other, 'gets a storage event');
          const event = { key, newValue: text, storageArea: other.storage };
          other.listeners.forEach((listener) => listener(event));
        });
      }
      return true;
    };
    const swap = (key, expected, text) => call(() => read(key) === expected && write(key, text));
    return {
      getItem: (key) => call(() => read(key)),
      setItem: (key, text) => call(() => write(key, text)),
      removeItem: (key) => call(() => disk.delete(key)),
      ...(medium === 'swap' && { crosstoreSwap: swap }),
    };
  }

  private readonly requestLock = (_: string, hold: () => Promise<void>) => {
    const page = this.current!;
    if (!page.isOpen) return new Promise(() => {});
    const closed = new Promise<void>((resolve) => page.ends.push(resolve));
    const granted = () => new Promise((resolve) => page.tasks.push(() => resolve(hold())));
    return (this.lock = this.lock.then(() => Promise.race([closed, granted()])));
  };

  /** The faults end, all is delivered, and each page flushes, until nothing moves. */
  private async settle(): Promise<void> {
    this.isHealthy = true;
    for (let round = 0; round < 10; round++) {
      const before = this.disk.get(KEY);
      await this.passTime(11_000);
      for (const page of this.openPages) {
        await this.on(page, () => this.flush(page));
        for (let count = 0; await this.deliver(); count++) {
          if (count === 20_000) throw new Error('The pages never fall silent.');
        }
      }
      if (round && before === this.disk.get(KEY)) return;
    }
    throw new Error('The stored text never settles.');
  }

  private check(): number {
    const { store } = this.createStores();
    const storage = { getItem: (key) => this.disk.get(key), setItem() {}, removeItem() {} };
    this.library.persist(store, { key: KEY, storage }).stop();
    const values = valuesOf(store.get());
    const flushed = this.writes.filter(({ isFlushed }) => isFlushed);
    for (const write of flushed) {
      const value = values.get(write.path);
      const rivals = this.writes.filter(({ path }) => path === write.path);
      if (write.isRemoval && !value) continue;
      // The write that stands may be concurrent with this one, but not one that this one replaced.
      const standing = rivals.filter(({ id, isRemoval }) => (value ? id === value : isRemoval));
      if (standing.some((other) => !write.after.has(other))) continue;
      const fault = write.isRemoval ? 'The removed item is back' : 'The write is lost';
      throw new Error(`${fault}: write ${write.id} to ${write.path}, which holds ${value}.`);
    }
    // A page whose first read hangs never loads. The others must end on what is stored.
    for (const page of this.openPages.filter(({ saved }) => saved?.status.get() === 'ready')) {
      const shown = JSON.stringify([...valuesOf(page.store.get())].sort());
      if (shown === JSON.stringify([...values].sort())) continue;
      throw new Error(`Page ${this.pages.indexOf(page)} shows ${shown}, not ${[...values]}.`);
    }
    return flushed.length;
  }

  private note(page: Page, event: string): void {
    this.trace.push(`${this.pages.indexOf(page)} ${event}`);
  }
}

function valuesOf({ items, settings }): Map<string, number> {
  return new Map([...Object.entries(settings), ...items.map(({ id, value }) => [id, value])]);
}
