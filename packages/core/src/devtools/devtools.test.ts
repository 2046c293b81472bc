import { describe, expect, test, vi } from 'vitest';
import { loadCopy } from '../../test/copies';
import { watchErrors } from '../../test/errors';
import { installExtension } from '../../test/extension';
import { countSurvivors } from '../../test/garbage';
import { registerClass } from '../codec/index';
import {
  asyncAction,
  batch,
  collection,
  computed,
  createScope,
  createStore,
  field,
  intercept,
  readonly,
  reducers,
  transaction,
  type Readable,
} from '../index';
import { persist } from '../persist/index';
import { devtools } from './index';

const takeErrors = watchErrors();

function inspect(stores: Record<string, Readable<unknown>>, options = {}) {
  const monitor = installExtension();
  return Object.assign(monitor, { stop: devtools(stores, options) });
}

function counter() {
  const count = createStore(0);
  const monitor = inspect({ count });
  count.set(1);
  count.set(2);
  return { count, monitor };
}

describe('connecting', () => {
  test('does nothing without the extension', () => {
    const start = vi.fn();
    const source = createStore(1, { start });
    const compute = vi.fn(() => source.get());
    devtools({ source, copy: computed(compute) })();
    expect(start).not.toHaveBeenCalled();
    expect(compute).not.toHaveBeenCalled();
  });

  test('sends its name and the state, and offers only the buttons that work', () => {
    const monitor = inspect({ count: createStore(1) }, { name: 'Shop' });
    expect(monitor.options).toEqual({
      name: 'Shop',
      maxAge: 50,
      features: { pause: true, jump: true, export: true, import: 'custom' },
    });
    expect(monitor.entries).toEqual([{ action: { type: '@@INIT' }, state: { count: 1 } }]);
  });

  test('refuses bad arguments, with or without the extension', () => {
    const count = createStore(0);
    expect(() => devtools(count as any)).toThrow('Write devtools({ cart })');
    expect(() => devtools({ count: 1 as any })).toThrow('needs a Crosstore store');
    expect(() => devtools({ count }, { maxAge: 1 })).toThrow('maxAge');
  });

  test('stops in both directions, and lets go of what it started', () => {
    const release = vi.fn();
    const count = createStore(0, { start: () => release });
    const monitor = inspect({ count, double: computed(() => count.get() * 2) });
    monitor.stop();
    count.set(1);
    monitor.jump(0);
    expect([count.get(), monitor.entries.length]).toEqual([1, 1]);
    expect(release).toHaveBeenCalledOnce();
  });

  test('ignores the messages that it has no use for', () => {
    const { count, monitor } = counter();
    monitor.emit({ type: 'START' });
    monitor.emit({ type: 'ACTION', payload: '{ type: "x" }' });
    monitor.dispatch({ type: 'TOGGLE_ACTION', id: 1 }, monitor.export());
    expect([count.get(), monitor.entries.length]).toEqual([2, 3]);
  });

  test('stays in the scope that made it', () => {
    const count = createStore(0);
    const scope = createScope();
    const monitor = scope.run(() => inspect({ count }));
    count.set(5);
    scope.run(() => count.set(1));
    expect(monitor.entries.map(({ state }) => state.count)).toEqual([0, 1]);
    monitor.jump(0);
    expect([count.get(), scope.run(count.get)]).toEqual([5, 0]);
  });
});

describe('entries', () => {
  test("have a reducer's name and arguments, from any copy of the library", () => {
    const other = loadCopy();
    const tags = other.createStore<string[]>([]);
    const monitor = inspect({ tags });
    other.reducers(tags, { add: (all, tag: string) => [...all, tag] }, { name: 'tags' }).add('new');
    expect(monitor.last()).toEqual({
      action: { type: 'tags/add', args: ['new'] },
      state: { tags: ['new'] },
    });
  });

  test('have an async action once, however many stores it wrote', async () => {
    const [a, b] = [createStore(0), createStore(0)];
    const save = asyncAction(
      async (value: number) => {
        a.set(value);
        b.set(value);
        await Promise.resolve();
        b.set(0);
      },
      { name: 'save' },
    );
    const monitor = inspect({ a, b, saving: save.pending });
    await save(7);
    expect(monitor.entries[1]).toEqual({
      action: { type: 'save', args: [7] },
      state: { a: 7, b: 7, saving: true },
    });
    expect(monitor.names()).toEqual(['@@INIT', 'save', 'b/set', 'saving/set']);
  });

  test('name other writes by their store, path and origin', () => {
    const user = createStore({ name: 'Ada', address: { city: 'London' } });
    const todos = collection([{ id: 1, done: false }], { key: (todo) => todo.id });
    const theme = createStore('light');
    const monitor = inspect({ user, todos, theme });
    field(user, 'address', 'city').set('Paris');
    user.set({ name: 'Grace', address: { city: 'Arlington' } });
    user.update((value) => Object.assign(value, { name: 'Edith' }));
    todos.item(1).set({ id: 1, done: true });
    const storage = { getItem: () => '"dark"', setItem() {}, removeItem() {} };
    persist(theme, { key: 'theme', storage }).stop();
    expect(monitor.names().slice(1)).toEqual([
      'user/set address.city',
      'user/set',
      'user/edit',
      'todos/set [1].done',
      'theme/storage',
    ]);
  });

  test('a batch is one, with its parts; a failed transaction is none', () => {
    const [a, b] = [createStore(0), createStore(0)];
    const { add } = reducers(a, { add: (value, amount: number) => value + amount });
    const monitor = inspect({ a, b, sum: computed(() => a.get() + b.get()) });
    batch(() => {
      add(1);
      add(2);
      b.set(4);
    });
    expect(() =>
      transaction(() => {
        add(100);
        throw new Error('no');
      }),
    ).toThrow('no');
    expect(monitor.entries.slice(1)).toEqual([
      {
        action: {
          type: 'batch: add, b/set',
          actions: [{ type: 'add', args: [1] }, { type: 'add', args: [2] }, { type: 'b/set' }],
        },
        state: { a: 3, b: 4, sum: 7 },
      },
    ]);
  });

  test("a subscriber's write is one of its own", () => {
    const [a, b] = [createStore(0), createStore(0)];
    a.subscribe(b.set);
    const monitor = inspect({ a, b });
    a.set(1);
    expect(monitor.names()).toEqual(['@@INIT', 'a/set', 'b/set']);
  });

  test('follow a computed store whose sources are not shown, through its failures', () => {
    const source = createStore(1);
    const half = computed(() => {
      if (source.get() % 2) throw new RangeError('odd');
      return source.get() / 2;
    });
    const monitor = inspect({ half });
    source.set(4);
    expect(monitor.entries[0]!.state.half).toMatchObject({ $class: 'RangeError', message: 'odd' });
    expect(monitor.last()).toEqual({ action: { type: 'half/recompute' }, state: { half: 2 } });
  });

  test('take arguments that JSON cannot', () => {
    const count = createStore(0);
    const { bump } = reducers(count, { bump: (value, ..._: unknown[]) => value + 1 });
    const monitor = inspect({ count });
    bump(10n, new Event('click'));
    expect(monitor.last().action.args).toMatchObject([{ value: '10' }, { $class: 'Event' }]);
  });
});

describe('the buttons', () => {
  test('jump and the slider go back and forth, and add no entry', () => {
    const { count, monitor } = counter();
    monitor.jump(0);
    expect(count.get()).toBe(0);
    monitor.slide(1);
    expect(count.get()).toBe(1);
    expect(monitor.entries).toHaveLength(3);
  });

  test('commit starts the history here, rollback returns there, and reset to the start', () => {
    const { count, monitor } = counter();
    const onlyEntry = (value: number) => [{ action: { type: '@@INIT' }, state: { count: value } }];
    monitor.commit();
    expect(monitor.entries).toEqual(onlyEntry(2));
    count.set(3);
    monitor.rollback();
    expect([count.get(), monitor.entries]).toEqual([2, onlyEntry(2)]);
    monitor.reset();
    expect([count.get(), monitor.entries]).toEqual([0, onlyEntry(0)]);
  });

  test('pause records nothing, outlasts a commit, and catches up on resuming', () => {
    const { count, monitor } = counter();
    monitor.pause(true);
    monitor.commit();
    count.set(3);
    expect([monitor.isPaused, monitor.entries.length]).toEqual([true, 1]);
    monitor.pause(false);
    expect(monitor.last().state).toEqual({ count: 3 });
    monitor.pause(true);
    monitor.pause(false);
    count.set(4);
    expect(monitor.names()).toEqual(['@@INIT', 'changes while paused', 'count/set']);
  });

  test("import takes another page's history, at the entry where it stood", () => {
    const file = { ...counter().monitor.export(), currentStateIndex: 1 };
    const [count, newer] = [createStore(9), createStore('kept')];
    const monitor = inspect({ count, newer });
    monitor.import(file);
    expect([count.get(), newer.get()]).toEqual([1, 'kept']);
    expect(monitor.names()).toEqual(['@@INIT', 'count/set', 'count/set']);
    monitor.jump(2);
    expect(count.get()).toBe(2);
  });

  test('import works while paused, and recording stays paused', () => {
    const file = counter().monitor.export();
    const count = createStore(9);
    const monitor = inspect({ count });
    monitor.pause(true);
    count.set(10);
    monitor.import(file);
    expect([count.get(), monitor.isPaused]).toEqual([2, true]);
    monitor.pause(false);
    count.set(3);
    expect(monitor.entries.map(({ state }) => state.count)).toEqual([0, 1, 2, 3]);
  });

  test('import works with an action filter', () => {
    const file = counter().monitor.export();
    const count = createStore(9);
    const monitor = inspect({ count });
    monitor.denylist = /noise/;
    monitor.import(file);
    expect(monitor.entries.map(({ state }) => state.count)).toEqual([0, 1, 2]);
    expect([count.get(), monitor.errors]).toEqual([2, []]);
  });

  const withState = (state: unknown) => (file: any) => {
    file.computedStates.at(-1).state = state;
    return file;
  };
  test.each<[string, (file: any) => unknown, string]>([
    ['an empty file', () => undefined, 'is no history'],
    ['other JSON', () => [1, 2], 'is no history'],
    ['an index past the end', (file) => ({ ...file, currentStateIndex: 9 }), 'is no history'],
    ['missing actions', (file) => ({ ...file, actionsById: {} }), 'is no history'],
    ["another app's state", withState({ other: 1 }), 'none of the stores count, rows'],
    ['an unknown type', withState({ count: 5, rows: [{ $type: 'Blob' }] }), '"Blob"'],
    ['a damaged Map', withState({ count: { $type: 'Map', entries: 1 } }), 'damaged Map'],
    ['an unknown class', withState({ count: { $type: 'registered', $class: 'X' } }), '"X"'],
    ['a key twice', withState({ count: 5, rows: [{ id: 1 }, { id: 1 }] }), 'key of its own'],
    ['what an interceptor refuses', withState({ count: 5, rows: [{ id: 13 }] }), 'unlucky'],
  ])('importing %s is reported, and changes nothing', (_, damage, reason) => {
    const count = createStore(0);
    const rows = collection<{ id: number }>([], { key: (row) => row.id });
    intercept(rows, ({ value }, next) => {
      if (value.some(({ id }) => id === 13)) throw new Error('unlucky');
      next(value);
    });
    const monitor = inspect({ count, rows });
    count.set(1);
    const before = monitor.export();
    const subscriber = vi.fn();
    count.subscribe(subscriber);

    monitor.import(damage(monitor.export()));
    expect(monitor.errors).toEqual([expect.stringContaining(reason)]);
    expect(takeErrors()).toEqual(monitor.errors);
    expect([count.get(), rows.get(), monitor.export()]).toEqual([1, [], before]);
    expect(subscriber).toHaveBeenCalledOnce();
  });
});

describe('time travel', () => {
  class Money {
    constructor(public cents: number) {}
  }
  registerClass('Money', Money, { encode: ({ cents }) => cents, decode: (n) => new Money(n) });

  const portable = () => ({
    map: new Map<unknown, unknown>([[{ id: 1 }, new Set([1n, new Date(5)])]]),
    odd: [undefined, NaN, -0, -Infinity, null, new Date(NaN)],
    keys: JSON.parse('{ "$type": "Map", "$$id": 1, "$jsan": "u", "__proto__": { "x": 1 } }'),
    price: new Money(250),
  });

  test('keeps Maps, Sets, Dates, BigInts, odd keys and registered classes, also in a file', () => {
    const state = createStore<unknown>(portable());
    const monitor = inspect({ $state: state });
    const file = monitor.export();
    state.set(null);
    monitor.jump(0);
    expect(state.get()).toStrictEqual(portable());
    expect(JSON.stringify(file)).not.toMatch(/"(\$jsan|__proto__)"/);

    const elsewhere = createStore<unknown>(null);
    inspect({ $state: elsewhere }).import(file);
    expect(elsewhere.get()).toStrictEqual(portable());
  });

  test('keeps prototypes, getters, functions, promises and cycles', () => {
    class Point {
      x = 1;
    }
    const ring: any = {};
    ring.next = { next: ring };
    const first = {
      point: new Point(),
      side: 2,
      get area() {
        return this.side ** 2;
      },
      onDone() {},
      request: Promise.resolve(),
      ring,
    };
    const state = createStore<any>(first);
    const monitor = inspect({ state });
    first.point.x = first.side = 5;
    state.set(null);
    monitor.jump(0);
    const back = state.get();
    expect(back.point).toStrictEqual(new Point());
    expect(back.area).toBe(4);
    for (const key of ['onDone', 'request', 'ring'] as const) expect(back[key]).toBe(first[key]);
  });

  test("a file takes methods from this page's value, and is refused for a lost object", () => {
    const recorded = createStore<any>({ count: 1, describe() {} });
    const recorder = inspect({ state: recorded });
    const withMethod = recorder.export();
    recorded.set({ request: Promise.resolve() });

    const here = { count: 0, describe() {} };
    const state = createStore(here);
    const monitor = inspect({ state });
    monitor.import(withMethod);
    monitor.import(recorder.export());
    expect(state.get()).toEqual({ count: 1, describe: here.describe });
    expect(takeErrors()).toEqual([expect.stringContaining('holds a Promise')]);
  });

  test('lets go of an object once the monitor has dropped its entry', async () => {
    const state = createStore<unknown>(0);
    const monitor = inspect({ state }, { maxAge: 3 });
    const references = Array.from({ length: 10 }, () => {
      const request = Promise.resolve();
      state.set(request);
      return new WeakRef(request);
    });
    expect(await countSurvivors(references.slice(0, 7))).toBe(0);
    monitor.jump(0);
    expect(state.get()).toBe(references[7]!.deref());
  });

  test('takes back in-place edits, on reset too', () => {
    const form = createStore({ tags: ['a'] });
    const monitor = inspect({ form });
    const edit = () => form.update((value) => (value.tags.push('b'), value));
    for (const goBack of [() => monitor.jump(0), monitor.reset, monitor.reset]) {
      edit();
      goBack();
      expect(form.get()).toEqual({ tags: ['a'] });
    }
  });

  test('wakes only the items of a collection that differ', () => {
    const rows = collection([{ id: 1 }, { id: 2 }], { key: (row) => row.id });
    const monitor = inspect({ rows, size: rows.size });
    rows.remove(1);
    const subscriber = vi.fn();
    rows.item(2).subscribe(subscriber);
    monitor.jump(0);
    expect(rows.keys.get()).toEqual([1, 2]);
    expect(subscriber).toHaveBeenCalledOnce();
    expect(monitor.entries.map(({ state }) => state.size)).toEqual([2, 1]);
  });

  test('never writes a read-only store, and notifies once', () => {
    const [a, b, locked] = [createStore(0), createStore(0), createStore(0)];
    const sum = computed(() => a.get() + b.get());
    const monitor = inspect({ sum, a, b, locked: readonly(locked) });
    batch(() => [a, b, locked].forEach((store) => store.set(1)));
    const sums: number[] = [];
    sum.subscribe((value) => sums.push(value));
    monitor.jump(0);
    expect([sums, locked.get(), monitor.entries.length]).toEqual([[2, 0], 1, 2]);
  });
});
