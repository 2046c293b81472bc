// Random visits to a storage that fails, stalls, answers out of order and fills up.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dataOf, idle, memoryStorage, visit } from '../../test/storages';

const KEYS = ['left', 'right'];
const FIELDS = ['a', 'b', 'c'];

const key = fc.constantFrom(...KEYS);
const kind = (name, weight, fields = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), ...fields }),
});
const outcome = fc.constantFrom('ok', 'ok', 'ok', 'ok', 'fails', 'fails after it took effect');
const step = fc.oneof(
  kind('write', 6, { key, field: fc.constantFrom(...FIELDS), inPlace: fc.boolean() }),
  kind('answer', 10, { position: fc.nat(3), outcome }),
  kind('answerAll', 3),
  kind('flush', 4, { key }),
  kind('reload', 2, { version: fc.nat(3), isSync: fc.boolean(), lastCallsLand: fc.boolean() }),
  kind('corrupt', 2, { key }),
  kind('setQuota', 1, { quota: fc.constantFrom(0, 150, 300, Infinity, Infinity) }),
);

/** Each step of a migration leaves its number, so one that ran twice or not at all shows. */
const stepsUpTo = (version) => Array.from({ length: version }, (_, index) => index + 1);
const defaultsAt = (version) => ({ steps: stepsUpTo(version), counts: { a: 0, b: 0, c: 0 } });
const optionsAt = (version, key) => ({
  key,
  version,
  migrate: Object.fromEntries(
    stepsUpTo(version).map((to) => {
      const upgrade = (old) => ({ ...old, steps: [...old.steps, to] });
      return [to, to === 2 ? async (old) => upgrade(old) : upgrade];
    }),
  ),
  onError() {},
});

class Device {
  texts = new Map<string, string>();
  /** Thrown inside a storage call, a failed assertion would pass for a storage fault. */
  violations: string[] = [];
  damaged = new Set<string>();
  quota = Infinity;
  /** Goes up with each write and corruption, so no two are alike. */
  clock = 0;
  checkedFlushes = 0;
  page = this.open(0, false);

  open(version, isSync) {
    const page = { version, isClosed: false, calls: [] as any[], stores: {} as any };
    const call = (effect) => {
      if (isSync && !page.isClosed) return effect();
      return new Promise((resolve, reject) => page.calls.push({ effect, resolve, reject }));
    };
    const storage = {
      getItem: (key) => call(() => this.texts.get(key)),
      setItem: (key, text) => call(() => this.put(key, text)),
      removeItem: (key) => call(() => this.texts.delete(key)),
    };
    for (const key of KEYS) {
      page.stores[key] = visit(defaultsAt(version), storage, optionsAt(version, key));
    }
    return page;
  }

  put(key, text) {
    const size = [...new Map(this.texts).set(key, text).values()].join('').length;
    if (size > this.quota) throw new DOMException('Full', 'QuotaExceededError');
    const old = this.texts.get(key);
    if (KEYS.includes(key) && old && !this.damaged.has(old)) {
      const [before, after] = [old, text].map(dataOf) as any[];
      const losesData =
        before.steps.length > after.steps.length ||
        FIELDS.some((field) => before.counts[field] > after.counts[field]);
      if (losesData) this.violations.push(`${text} replaced ${old}`);
    }
    this.texts.set(key, text);
  }

  write({ key, field, inPlace }) {
    const { store } = this.page.stores[key];
    const value = inPlace ? store.get() : structuredClone(store.get());
    value.counts[field] = ++this.clock;
    store.set(value);
  }

  answer({ position, outcome }) {
    const { calls } = this.page;
    const [call] = calls.splice(position % calls.length, 1);
    try {
      const result = outcome === 'fails' ? undefined : call?.effect();
      if (outcome !== 'ok') throw new Error('The disk is busy');
      call?.resolve(result);
    } catch (error) {
      call?.reject(error);
    }
  }

  async answerAll() {
    for (await idle(); this.page.calls.length; await idle()) {
      this.answer({ position: this.page.calls.length - 1, outcome: 'ok' });
    }
  }

  flush({ key }) {
    const { page, clock } = this;
    const { store, flush } = page.stores[key];
    const compareWithReload = async () => {
      if (clock !== this.clock) return;
      const value = JSON.stringify(store.get());
      const copy = memoryStorage(Object.fromEntries(this.texts));
      const next = visit(defaultsAt(page.version), copy, optionsAt(page.version, key));
      await next.ready;
      const reloaded = JSON.stringify(next.store.get());
      if (reloaded !== value) this.violations.push(`flushed ${value}, reloaded ${reloaded}`);
      this.checkedFlushes++;
    };
    flush().then(compareWithReload, () => {});
  }

  reload({ version, isSync, lastCallsLand }) {
    this.page.isClosed = true;
    for (const call of lastCallsLand ? this.page.calls : []) {
      try {
        call.effect();
      } catch {
        // The storage is full, and the page that would hear of it is gone.
      }
    }
    this.page = this.open(version, isSync);
  }

  corrupt({ key }) {
    // No storage offers a way to notice a change between a read and the write that follows it.
    if (this.page.calls.length) return;
    const old = this.texts.get(key)!;
    const text = `{damaged ${++this.clock}`;
    this.texts.set(key, text);
    this.damaged.add(text);
    if (![...this.texts.values()].includes(old)) this.damaged.delete(old);
  }

  setQuota({ quota }) {
    this.quota = quota;
  }

  check() {
    const kept = new Set(this.texts.values());
    expect([...this.damaged].filter((text) => !kept.has(text))).toEqual([]);
    expect(this.violations).toEqual([]);
    for (const key of KEYS) {
      expect(this.page.stores[key].store.get().steps).toEqual(stepsUpTo(this.page.version));
    }
  }
}

test('what was flushed comes back, and no stored text is lost', async () => {
  let [checkedFlushes, laterBackups] = [0, 0];
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 80, size: 'max' }),
    async (steps) => {
      const device = new Device();
      for (const step of steps) {
        await device[step.name](step);
        await idle();
        device.check();
      }
      device.setQuota({ quota: Infinity });
      for (const key of KEYS) device.flush({ key });
      await device.answerAll();
      device.check();
      checkedFlushes += device.checkedFlushes;
      if (device.texts.has('left.backup.2')) laterBackups++;
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 200 });
  expect(checkedFlushes).toBeGreaterThan(200);
  expect(laterBackups).toBeGreaterThan(0);
});
