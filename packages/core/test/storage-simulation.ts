// Tabs, iframes and workers that share one storage key and one sync channel, driven by a seed.
// Every write stores a number of its own, so the final text says which write it has at each path.

import { vi } from 'vitest';
import { clock } from '../src/replica/stamps';
import { idle } from './storages';
import { Dice } from './sync-simulation';

/**
 * - `local`: synchronous, with storage events that come late, as `localStorage` in one process.
 * - `cached`: as `local`, but each tab reads a cache that lags, as across Chromium's processes.
 * - `swap`: asynchronous, with a compare-and-swap and word of other tabs' writes, as IndexedDB.
 * - `locked`: asynchronous, on a page with Web Locks.
 * - `plain`: asynchronous, with nothing that keeps two saves apart.
 */
export const MEDIA = ['local', 'cached', 'swap', 'locked', 'plain'] as const;
type Medium = (typeof MEDIA)[number];

/** What happens beside writes to fields and items. */
const EXTRAS = ['clock jumps', 'clock jumps', 'lists', 'sign-outs', 'turns'] as const;

interface Write {
  id: number;
  /** A key of `settings`, or the id of an item in the collection, the array or the Set. */
  path: string;
  isRemoval: boolean;
  /** The writes to this path that its page had shown, and all that those came after. */
  after: Set<Write>;
  isFlushed: boolean;
  /** It was made before a sign-out ended. */
  mayBeCleared?: boolean;
}

interface Page {
  store: any;
  items: any;
  saved?: any;
  storage?: any;
  version?: number;
  isOpen: boolean;
  isJoining?: boolean;
  /** Each page has a hybrid clock of its own, and a stream of tasks that keep their order. */
  clock: number;
  tasks: (() => void)[];
  cache: Map<string, string>;
  /** This page's writes to its cache that the disk has yet to confirm. */
  unconfirmed: Map<string, number>;
  /** It closes in the middle of a save, after this many more calls of the storage. */
  callsLeft?: number;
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
  private readonly locks = new Map<string, Promise<unknown>>();
  private readonly held = new Set<{ name: string }>();
  private readonly extra: (typeof EXTRAS)[number];
  private readonly editsLists: boolean;
  private readonly hasRecords: boolean;
  /** Makes the value large enough for change records. */
  private readonly padding: string;
  private readonly sharedVersion: number | undefined;
  private readonly turns = { begun: 0, ended: 0, saved: 0 };
  private signOuts = 0;
  /** Counts the times that all caches have caught up. */
  private epoch = 0;
  private current: Page | undefined;
  private isHealthy = false;
  private readonly setTimeout = setTimeout.bind(globalThis);

  /** Needs fake timers. `library` has the exports of core, `/persist` and `/sync`. */
  constructor(
    seed: number,
    private readonly library: any,
  ) {
    this.dice = new Dice(seed);
    const medium = (this.medium = MEDIA[seed % MEDIA.length]);
    const { dice } = this;
    this.hasRecords = medium === 'swap' || (/local|cached/.test(medium) && !dice.oneIn(4));
    this.padding = this.hasRecords && dice.oneIn(2) ? '-'.repeat(33_000) : '';
    // Only a storage with records tells every tab of a sign-out.
    this.extra = dice.pick(EXTRAS.filter((extra) => extra !== 'sign-outs' || this.hasRecords));
    this.editsLists = this.extra === 'lists' || (this.extra === 'sign-outs' && seed % 3 === 2);
    this.sharedVersion = dice.pick([undefined, 1]);
    this.trace.push(`${this.extra}, records ${this.hasRecords}, large ${!!this.padding}`);
  }

  /** Returns how many flushed writes it checked. Throws if one was lost. */
  async run(): Promise<number> {
    const { dice } = this;
    vi.setSystemTime(1_800_000_000_000);
    const ids = vi.spyOn(Math, 'random').mockImplementation(() => dice.below(2 ** 32) / 2 ** 32);
    vi.stubGlobal('isSecureContext', this.medium === 'locked');
    vi.stubGlobal('navigator', { locks: { request: this.requestLock, query: this.queryLocks } });
    vi.stubGlobal('document', {});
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
    if (roll < 3 && this.extra === 'turns') await this.on(page, () => this.takeTurn(page));
    else if (roll < 9) await this.on(page, () => this.write(page));
    else if (roll < 14) await this.on(page, () => this.flush(page));
    else if (roll < 16 && openPages.length < 5) await this.open();
    else if (roll === 16 && openPages.length > 2 && this.mayClose(page)) {
      if (this.hasRecords && dice.oneIn(2) && !openPages.some((each) => each.callsLeft)) {
        page.callsLeft = 1 + dice.below(8);
      } else if (!openPages.some((each) => each.callsLeft)) this.close(page);
    } else if (roll === 18 && this.extra === 'sign-outs')
      await this.on(page, () => this.signOut(page));
    else if (roll === 17) await this.passTime(dice.pick([1, 300, 11_000]));
    else if (roll === 18 && this.extra === 'clock jumps' && dice.oneIn(2)) {
      const jump = dice.pick([-HOUR, HOUR]);
      this.trace.push(`the clock jumps ${jump}`);
      vi.setSystemTime(Date.now() + jump);
    }
  }

  /** Where nothing keeps two saves apart, the one that was replaced is repaired by an open page. */
  private mayClose({ saved }: Page): boolean {
    return !saved || this.hasRecords || (this.medium !== 'cached' && this.medium !== 'plain');
  }

  private async open(): Promise<void> {
    const { dice, library } = this;
    const page = {
      ...this.createStores(),
      ...{ isOpen: true, clock: 0, tasks: [], cache: new Map(this.disk), unconfirmed: new Map() },
      ...{ listeners: new Set(), written: [], shown: new Set(), ends: [] },
      // A synced page takes a sign-out from its peers, so all must hear each other.
      version: this.extra === 'sign-outs' ? this.sharedVersion : dice.pick([undefined, 1, 1, 1, 2]),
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
        if ('key' in storage) vi.stubGlobal('localStorage', storage);
        const options = { key: KEY, storage, debounce, onError() {} };
        page.saved = library.persist(page.store, options);
        page.ends.push(page.saved.stop);
      },
      () => {
        if (page.version === undefined) return;
        const options = { name: 's', version: page.version, onError() {} };
        const { ready, stop } = library.sync(page.store, {
          ...options,
          transport: this.transportFor(page),
        });
        page.isJoining = true;
        ready.then(() => (page.isJoining = false));
        page.ends.push(stop);
      },
    ];
    if (dice.oneIn(2)) starts.reverse();
    this.note(page, `opens: persist ${persists}, debounce ${debounce}, sync ${page.version}`);
    await this.on(page, () => starts.forEach((start) => start()));
  }

  private createStores(): Pick<Page, 'store' | 'items'> {
    const { collection, combine, createStore } = this.library;
    const items = collection([], { key: ({ id }) => id });
    const settings = createStore({ a: 0, b: 0, c: 0 });
    const rest = createStore({ list: [], tags: new Set(), count: 0, padding: this.padding });
    return { items, store: combine({ items, settings, rest }) };
  }

  /** Nothing that it does from now on reaches the storage or a peer. */
  private close(page: Page): void {
    this.note(page, 'closes');
    page.isOpen = false;
    if (this.extra === 'turns') this.refreshCaches();
    page.ends.forEach((end) => end());
  }

  private write(page: Page): void {
    const { dice, writes, library } = this;
    const id = writes.length + 1;
    if (this.editsLists && !dice.oneIn(3)) return this.editList(page, id);
    const present = page.items.get().map((item) => item.id);
    const kind = dice.pick(present.length ? ['set', 'add', 'edit', 'remove'] : ['set', 'add']);
    const path =
      kind === 'set' ? dice.pick(SETTINGS) : kind === 'add' ? `i${id}` : dice.pick<string>(present);
    this.noteWrite(page, kind, path);
    if (kind === 'set') library.field(page.store, 'settings', path).set(id);
    else if (kind === 'remove') page.items.remove(path);
    else
      page.items.put({
        id: path,
        value: id,
        text: this.padding && '+'.repeat(dice.pick([0, 5000]) + id),
      });
  }

  /** It is an `update`, which a page that is still loading has to make again. */
  private editList(page: Page, id: number): void {
    const name = this.dice.pick(['list', 'tags']);
    const list = this.library.field(page.store, 'rest', name);
    const present = [...list.get()];
    const removed = present.length && this.dice.oneIn(3) && this.dice.pick(present);
    this.noteWrite(page, removed ? 'remove' : 'add', `l${removed || id}`);
    list.update((old) => {
      const next = removed ? [...old].filter((item) => item !== removed) : [...old, id];
      return name === 'tags' ? new Set(next) : next;
    });
  }

  private noteWrite(page: Page, kind: string, path: string): Write {
    const seen = [...page.shown].filter((write) => write.path === path);
    const after = new Set(seen.flatMap((write) => [write, ...write.after]));
    const id = this.writes.length + 1;
    const mayBeCleared = this.signOuts > 0;
    const write = { id, path, isRemoval: kind === 'remove', after, isFlushed: false, mayBeCleared };
    this.writes.push(write);
    page.written.push(write);
    page.shown.add(write);
    this.note(page, `write ${id}: ${kind} ${path}`);
    return write;
  }

  private signOut(page: Page): void {
    // A reset made before `sync` is ready overrides all that the peers have by then.
    if (!page.saved || page.isJoining) return;
    this.note(page, 'signs out');
    const earlier = [...this.writes];
    for (const write of earlier) write.mayBeCleared ||= !write.isRemoval;
    const written = page.written.length;
    const removals = [...new Set(earlier.map(({ path }) => path))].map((path) => {
      const removal = this.noteWrite(page, 'remove', path);
      removal.after = new Set([...removal.after].filter(({ isFlushed }) => isFlushed));
      return removal;
    });
    page.written.length = written;
    this.signOuts++;
    // Only time orders a clear and another page's write, and no user does both in one millisecond.
    vi.setSystemTime(Date.now() + 2);
    this.library.reset(page.store);
    const confirm = () => {
      this.note(page, 'has signed out');
      vi.setSystemTime(Date.now() + 2);
      for (const removal of removals) removal.isFlushed = page.isOpen;
      this.signOuts -= +page.isOpen;
    };
    page.saved.clear().then(confirm, () => {});
  }

  private takeTurn(page: Page): void {
    if (!page.saved) return;
    const { turns } = this;
    const count = this.library.field(page.store, 'rest', 'count');
    let isOver = false;
    const end = () => isOver || ((isOver = true), turns.ended++);
    turns.begun++;
    page.ends.push(end);
    const increment = () => {
      this.note(page, `counts ${count.get() + 1}`);
      count.set(count.get() + 1);
    };
    const confirm = () => (this.note(page, 'has counted'), (turns.saved += +page.isOpen));
    page.saved
      .exclusive(increment)
      .then(confirm, () => {})
      .finally(end);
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
    if (milliseconds > 1 && (this.hasRecords || this.extra === 'turns')) this.refreshCaches();
    await vi.advanceTimersByTimeAsync(milliseconds);
  }

  /** A cache lags by moments, though its page may get the events much later. */
  private refreshCaches(): void {
    this.epoch++;
    for (const page of this.pages) [page.cache, page.unconfirmed] = [new Map(this.disk), new Map()];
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
        if (page.callsLeft && !--page.callsLeft) this.close(page);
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
    const texts = () => (medium === 'cached' ? page.cache : disk);
    const read = (key) => texts().get(key) ?? null;
    const write = (key, text) => {
      if (text === null && read(key) === null) return true;
      this.note(page, `stores ${key} ${text?.replace(/([-+])\1{99,}/g, '')}`);
      const put = (texts) => (text === null ? texts.delete(key) : texts.set(key, text));
      [disk, page.cache].forEach(put);
      if (!isSync && medium !== 'swap') return true;
      const { epoch } = this;
      const { unconfirmed } = page;
      unconfirmed.set(key, (unconfirmed.get(key) ?? 0) + 1);
      for (const other of this.openPages) {
        other.tasks.push(() => {
          if (other === page) return void unconfirmed.set(key, unconfirmed.get(key)! - 1);
          if (!other.unconfirmed.get(key) && epoch === this.epoch) put(other.cache);
          this.note(other, `hears of ${key}`);
          const newValue = isSync || key !== KEY ? text : undefined;
          other.listeners.forEach((listener) =>
            listener({ key, newValue, storageArea: other.storage }),
          );
        });
      }
      return true;
    };
    const storage = {
      getItem: (key) => call(() => read(key)),
      setItem: (key, text) => call(() => write(key, text)),
      removeItem: (key) => call(() => write(key, null)),
    };
    if (medium === 'swap') {
      (storage.setItem as any).crosstore = {
        list: (prefix) => call(() => [...disk].filter(([key]) => key.startsWith(prefix))),
        removeAll: (keys) => call(() => keys.forEach((key) => write(key, null))),
        swap: (key, expected, text) => call(() => read(key) === expected && write(key, text)),
        watch: () => () => {},
      };
    }
    return isSync && this.hasRecords ? withKeys(storage, texts) : storage;
  }

  private readonly requestLock = (name: string, ...rest: any[]) => {
    const [page, hold] = [this.current!, rest.at(-1)];
    if (!page.isOpen) return new Promise(() => {});
    const lock = { name };
    const closed = new Promise<void>((resolve) => page.ends.push(resolve));
    let result;
    const granted = () =>
      new Promise((resolve) =>
        page.tasks.push(() => (this.held.add(lock), resolve((result = hold())))),
      );
    const released = Promise.resolve(rest.length > 1 ? undefined : this.locks.get(name))
      .then(() => Promise.race([closed, granted()]))
      .catch(() => {})
      .then(() => this.held.delete(lock));
    this.locks.set(name, released);
    return released.then(() => result);
  };

  private readonly queryLocks = async () => ({ held: [...this.held] });

  /** The faults end, all is delivered, and each page flushes, until nothing moves. */
  private async settle(): Promise<void> {
    this.isHealthy = true;
    for (const page of this.pages) page.callsLeft = undefined;
    for (let round = 0; round < 40; round++) {
      const before = JSON.stringify([...this.disk]);
      await this.passTime(11_000);
      for (const page of this.openPages) {
        await this.on(page, () => this.flush(page));
        for (let count = 0; await this.deliver(); count++) {
          if (count === 20_000) throw new Error('The pages never fall silent.');
        }
      }
      const hasTurns = this.turns.ended < this.turns.begun && round < 30;
      if (round > 1 && !hasTurns && before === JSON.stringify([...this.disk])) return;
    }
    throw new Error('The stored text never settles.');
  }

  private check(): number {
    const { store } = this.createStores();
    const methods = { getItem: (key) => this.disk.get(key), setItem() {}, removeItem() {} };
    const storage = withKeys(methods, () => this.disk);
    vi.stubGlobal('localStorage', storage);
    this.library.persist(store, { key: KEY, storage }).stop();
    const values = valuesOf(store.get());
    const { count, list } = store.get().rest;
    if (count < this.turns.saved || count > this.turns.begun) {
      throw new Error(`The count is ${count}, after ${this.turns.saved} turns.`);
    }
    if (new Set(list).size < list.length) throw new Error(`The list has an item twice: ${list}.`);
    const records = [...this.disk].filter(([key]) => key.includes('.change.'));
    const hasLoaded = this.openPages.some(({ saved }) => saved?.status.get() === 'ready');
    if (hasLoaded && records.join().length > ((this.padding && this.disk.get(KEY)?.length) || 0)) {
      throw new Error(`${records.length} records stay.`);
    }
    const flushed = this.writes.filter(({ isFlushed, mayBeCleared }) => isFlushed && !mayBeCleared);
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

function withKeys(storage: object, texts: () => Map<string, string>) {
  return {
    ...storage,
    key: (index: number) => [...texts().keys()][index],
    get length() {
      return texts().size;
    },
  };
}

function valuesOf({ items, settings, rest }): Map<string, number> {
  return new Map([
    ...Object.entries(settings),
    ...items.map(({ id, value }) => [id, value]),
    ...[...rest.list, ...rest.tags].map((id) => [`l${id}`, id]),
  ]);
}
