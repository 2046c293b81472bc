import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { reactive } from 'vue';
import { abort } from '../../../test/abort';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { countSurvivors } from '../../../test/garbage';
import { record } from '../../../test/record';
import {
  autorun,
  batch,
  collection,
  combine,
  computed,
  createScope,
  createStore,
  field,
  intercept,
  mutable,
  readonly,
  undoable,
} from '../../index';

watchErrors();

const initialForm = () => ({
  name: 'Ada',
  address: { city: 'London', geo: { lat: 51 } },
  tags: ['b', 'a'],
  scores: new Map([['maths', { best: 1 }]]),
  roles: new Set(['admin']),
});

function setUp(initial: any = initialForm()) {
  const store = createStore(initial, { name: 'form' });
  return { store, state: mutable(store) as any, values: record(store) };
}

/** What `read` gave in each run of an autorun. */
function runsOf(read) {
  const results = [];
  autorun(() => void results.push(read()));
  return results;
}

describe('writing', () => {
  test('replaces the objects along the path, shares the rest, and tells interceptors the path', () => {
    const { store, state, values } = setUp();
    const paths = [];
    intercept(store, ({ value, path }, next) => (paths.push(path), next(value)));
    state.address.city = 'Oslo';
    state.tags[1] = 'c';
    const [before, after] = values;
    expect(before).toEqual(initialForm());
    expect(after.address).toEqual({ city: 'Oslo', geo: { lat: 51 } });
    expect(after.address.geo).toBe(before.address.geo);
    expect(after.tags).toBe(before.tags);
    expect(paths).toEqual([
      ['address', 'city'],
      ['tags', 1],
    ]);
  });

  test.each([
    (s) => s.tags.push('c', 'd'),
    (s) => s.tags.unshift('c'),
    (s) => s.tags.pop(),
    (s) => s.tags.shift(),
    (s) => s.tags.splice(0, 1, 'x', 'y'),
    (s) => s.tags.sort() === s.tags,
    (s) => s.tags.reverse() === s.tags,
    (s) => s.tags.fill('z').length,
    (s) => s.tags.copyWithin(0, 1).length,
    (s) => (s.tags.length = 0),
    (s) => (s.extra = undefined),
    (s) => delete s.address.geo,
    (s) => s.scores.set('art', { best: 2 }) === s.scores,
    (s) => s.scores.get('maths').best++,
    (s) => s.scores.forEach((score, key, map) => (score.best = map.size + key.length)),
    (s) => s.scores.delete('maths'),
    (s) => s.scores.clear(),
    (s) => s.roles.add('guest') === s.roles,
    (s) => s.roles.delete('admin'),
    (s) => s.roles.clear(),
  ])('%s is one write, with the effect and result that it has on plain data', (edit) => {
    const { state, values } = setUp();
    const plain = initialForm();
    expect(edit(state)).toEqual(edit(plain));
    expect(values).toStrictEqual([initialForm(), plain]);
  });

  test.each([
    (s) => (s.name = 'Ada'),
    (s) => Object.assign(s, { address: s.address }),
    (s) => delete s.missing,
    (s) => s.tags.push(),
    (s) => s.tags.sort(() => 0),
    (s) => s.tags.splice(0, 1, 'b'),
    (s) => (s.tags.length = 2),
    (s) => s.scores.set('maths', s.scores.get('maths')),
    (s) => s.scores.delete('art'),
    (s) => s.roles.add('admin'),
  ])('%s writes nothing', (edit) => {
    const { store, state } = setUp();
    intercept(store, () => expect.unreachable());
    edit(state);
  });

  test('no view enters the store, and what held one is left alone', () => {
    const { store, state, values } = setUp();
    const wrapper = { list: [state.address], byName: new Map([['geo', state.address.geo]]) };
    state.wrapper = wrapper;
    state.copy = loadCopy().mutable(store).tags;
    expect(store.get().wrapper.list[0]).toBe(values[0].address);
    expect(store.get().wrapper.byName.get('geo')).toBe(values[0].address.geo);
    expect(store.get().copy).toBe(values[0].tags);
    expect(wrapper.list[0]).toBe(state.address);
  });

  test("a Set's objects are edited immutably, in their order", () => {
    const { state, values } = setUp(new Set([{ n: 1 }, { n: 2 }]));
    const [first] = state;
    const seen = runsOf(() => first.n);
    first.n = 5;
    first.n++;
    expect(values.map((set) => [...set].map(({ n }) => n).join())).toEqual(['1,2', '5,2', '6,2']);
    expect(seen).toEqual([1, 5, 6]);
    expect([state.has(first), state.delete(first), state.size]).toEqual([true, true, 1]);
  });

  test('keys are data', () => {
    const { store, state } = setUp({ list: [], map: new Map() });
    for (const view of [state, state.list, state.map]) {
      expect([view.__proto__, view.constructor]).toEqual([undefined, undefined]);
    }
    state.__proto__ = { polluted: 1 };
    state.__proto__.polluted = 2;
    state.constructor = 'mine';
    expect(JSON.stringify(store.get())).toContain(
      '"__proto__":{"polluted":2},"constructor":"mine"',
    );
    expect([store.get().polluted, ({} as any).polluted]).toEqual([undefined, undefined]);
  });

  test('getters, setters and methods work through `this`, on a frozen instance too', () => {
    class Cart {
      prices = [1];
      note = '';
      get total() {
        return this.prices.reduce((sum, price) => sum + price, 0);
      }
      set only(price) {
        this.prices.length = 0;
        this.add(price);
      }
      add(price) {
        this.prices.push(price);
      }
    }
    const { store, state, values } = setUp(Object.freeze(new Cart()));
    const totals = runsOf(() => state.total);
    state.add(2);
    state.note = 'unread';
    state.only = 7;
    expect(totals).toEqual([1, 3, 7]);
    expect(values.map((cart) => cart.total)).toEqual([1, 3, 3, 7]);
    expect([store.get() instanceof Cart, state instanceof Cart]).toEqual([true, true]);
  });

  test.each([
    [(s) => (s.upper = 'x'), 'store "form" cannot write upper, because it has only a getter'],
    [(s) => (s.map.key = 1), 'cannot write map.key, because a Map or a Set has methods'],
    [(s) => Object.freeze(s.map), 'cannot write map, because a view takes assignments alone'],
    [(s) => s.list.sort((a) => a.no.such), 'such'],
  ])('%s is refused', (edit, message) => {
    const { state, values } = setUp({
      map: new Map(),
      list: [2, 1],
      get upper() {
        return 'X';
      },
    });
    expect(() => edit(state)).toThrow(message);
    expect(values).toHaveLength(1);
  });

  test('a store that cannot have a view is refused', () => {
    expect(() => mutable({ a: 1 })).toThrow('mutable() needs a Crosstore store');
    expect(() => mutable(readonly(createStore({})))).toThrow('is read-only');
    expect(() => mutable(createStore(1, { name: 'n' }))).toThrow('store "n" holds no object');
  });

  test('a store that holds null reads as empty, and refuses writes until it has an object', () => {
    const { store, state } = setUp(null);
    const names = runsOf(() => state.name);
    expect(() => (state.name = 'x')).toThrow('cannot write name, because it holds no object now');
    store.set({ name: 'Ada' });
    store.set(null);
    expect(names).toEqual([undefined, 'Ada', undefined]);
  });
});

describe('reading', () => {
  test('a view passes for its data', () => {
    const date = new Date();
    const { state, values } = setUp({ ...initialForm(), date });
    expect(JSON.stringify(state)).toBe(JSON.stringify(values[0]));
    expect(inspect(state)).toBe(inspect(values[0]));
    expect([Array.isArray(state.tags), state.scores instanceof Map]).toEqual([true, true]);
    expect([`${state.tags}`, `${state.address}`]).toEqual(['b,a', '[object Object]']);
    expect(state.tags.concat(state.tags)).toEqual(['b', 'a', 'b', 'a']);
    expect([...state.scores]).toEqual([['maths', { best: 1 }]]);
    expect(state.date).toBe(date);
  });

  test('an item is found by its view or by its data', () => {
    const { state, values } = setUp([{ n: 1 }, { n: 2 }]);
    expect([state.indexOf(state[1]), state.indexOf(values[0][1])]).toEqual([1, 1]);
    expect(state.includes({ n: 1 })).toBe(false);
  });

  test.each([
    [(s) => s.address.city, (s) => (s.address.city = 'Oslo'), (s) => s.address.geo.lat++],
    [(s) => s.address, (s) => (s.address = {}), (s) => (s.address.city = 'Oslo')],
    [(s) => s.later, (s) => (s.later = 1), (s) => (s.other = 1)],
    [(s) => 'name' in s, (s) => delete s.name, (s) => (s.name = 'Eve')],
    [(s) => Object.keys(s), (s) => (s.later = 1), (s) => (s.name = 'Eve')],
    [(s) => s.tags.length, (s) => s.tags.push('c'), (s) => s.tags.sort()],
    [(s) => s.tags[0], (s) => s.tags.shift(), (s) => s.tags.push('c')],
    [(s) => s.tags.includes('c'), (s) => s.tags.push('c'), (s) => (s.name = 'Eve')],
    [(s) => s.scores.get('art'), (s) => s.scores.set('art', 1), (s) => s.scores.set('pe', 1)],
    [(s) => [...s.scores.keys()], (s) => s.scores.clear(), (s) => s.scores.set('maths', 1)],
    [(s) => [...s.scores], (s) => s.scores.set('maths', 1), (s) => s.scores.get('maths').best++],
    [(s) => s.scores.size, (s) => s.scores.clear(), (s) => s.scores.set('maths', 1)],
    [(s) => s.roles.has('guest'), (s) => s.roles.add('guest'), (s) => s.roles.add('owner')],
    [(s) => [...s.roles], (s) => s.roles.add('guest'), (s) => (s.name = 'Eve')],
  ])('%s follows %s, and not %s', (read, related, unrelated) => {
    const { state } = setUp();
    const runs = runsOf(() => read(state));
    let computes = 0;
    const idle = computed(() => (read(state), computes++));
    idle.get();
    unrelated(state);
    idle.get();
    expect([runs.length, computes]).toEqual([1, 1]);
    related(state);
    idle.get();
    expect([runs.length, computes]).toEqual([2, 2]);
  });

  test('a computed store gives a new view of each returned item that changed, and of no other', () => {
    const state = mutable(createStore({ limit: 2, rows: [{ n: 1 }, { n: 2 }, { n: 3 }] }));
    const firstRows = computed(() => {
      const { limit, rows } = state;
      return rows.slice(0, limit);
    });
    const before = firstRows.get();
    state.rows[2].n++;
    expect(firstRows.get()).toBe(before);

    batch(() => [state.limit++, before[0].n++]);
    expect(firstRows.get().map((row, index) => row === before[index])).toEqual([
      false,
      true,
      false,
    ]);
    before[0].n++;
    firstRows.get()[0].n++;
    expect(state.rows[0].n).toBe(4);
  });

  test('follows writes by any route, and edits in place', () => {
    const { store, state } = setUp();
    const { address } = state;
    const cities = runsOf(() => address.city);
    const names = runsOf(() => state.name);
    field(store, 'address', 'city').set('Oslo');
    store.set(initialForm());
    store.get().address.city = 'Rome';
    store.set(store.get());
    expect(cities).toEqual(['London', 'Oslo', 'London', 'Rome']);
    expect(names).toEqual(['Ada']);
  });

  test('an autorun that pushes does not depend on the list', () => {
    const { state } = setUp();
    const runs = runsOf(() => state.tags.push(state.name));
    state.tags.push('c');
    expect(runs).toEqual([3]);
  });

  test('a tracked read starts the store, and a reader recovers with it', () => {
    const store = createStore({ n: 0 }, { start: (set) => set({ n: 1 }) });
    expect(runsOf(() => mutable(store).n)).toEqual([1]);

    const source = createStore<any>({ inner: { n: 1 } });
    const state = mutable({ ...computed(() => source.get().inner), set() {}, update() {} });
    const n = computed(() => state.n);
    source.set(null);
    expect(n.get).toThrow('inner');
    source.set({ inner: { n: 2 } });
    expect(n.get()).toBe(2);
  });

  test('nothing is held of removed items or of ended readers', async () => {
    const store = createStore({ list: [], map: new Map() });
    const state = mutable(store);
    const references = Array.from({ length: 20 }, (_, n) => {
      const [item, key] = [{ n }, {}];
      state.list.push(item);
      autorun(() => void [state.list[n].n, state.map.get(key)])();
      return [item, key, state.list[n]].map((object) => new WeakRef(object));
    });
    state.list.length = 0;
    expect(await countSurvivors(references.flat())).toBe(0);
  });
});

describe('a view that is kept', () => {
  const texts = (list) => list.map((item) => item.text).join('');
  const setUpList = () => setUp({ list: ['a', 'b', 'c'].map((text) => ({ text })), done: [] });

  test.each([
    (s) => s.list.reverse(),
    (s) => s.list.shift(),
    (s) => s.list.splice(0, 0, ...s.list.splice(2, 1)),
    (s) => ([s.list[0], s.list[2]] = [s.list[2], s.list[0]]),
    (s) => (s.list = s.list.filter((item) => item !== s.list[0])),
    (s) => (s.list = [{ text: 'x' }, ...s.list]),
  ])('follows its item through %s', (move) => {
    const { store, state } = setUpList();
    const plain = structuredClone(store.get());
    const [kept, plainKept] = [state.list[2], plain.list[2]];
    const seen = runsOf(() => kept.text);
    move(state);
    move(plain);
    kept.text = plainKept.text = 'C';
    expect(store.get()).toEqual(plain);
    expect(state.list[plain.list.indexOf(plainKept)]).toBe(kept);
    expect(seen).toEqual(['c', 'C']);
  });

  test('follows a swap that a reader sees half of', () => {
    const { store, state } = setUpList();
    runsOf(() => texts(state.list));
    const [a, , c] = state.list;
    [state.list[0], state.list[2]] = [state.list[2], state.list[0]];
    a.text = 'A';
    c.text = 'C';
    expect(texts(store.get().list)).toBe('CbA');
  });

  test('does not pass to an equal item when its own is replaced', () => {
    const { store, state } = setUp(Array(2).fill({ n: 0 }));
    const first = state[0];
    state[0] = { n: 1 };
    first.n = 5;
    expect(store.get()).toEqual([{ n: 1 }, { n: 0 }]);
  });

  test('goes back to its list when a new list is rolled back', () => {
    const { store, state } = setUpList();
    const last = state.list[2];
    abort(() => (state.list = state.list.slice(1)));
    last.text = 'C';
    expect(texts(store.get().list)).toBe('abC');
  });

  test('once removed, changes neither the store nor an earlier value, and can be put back', () => {
    const { store, state, values } = setUpList();
    const removed = state.list.shift();
    removed.text = 'A';
    expect(values.map(({ list }) => texts(list))).toEqual(['abc', 'bc']);
    state.done.push(removed);
    removed.text += '!';
    expect(store.get().done).toEqual([{ text: 'A!' }]);
  });

  test('keeps its object when another is assigned in its place', () => {
    const { store, state } = setUp({ a: { n: 1 }, b: { n: 2 } });
    [state.a, state.b] = [state.b, state.a];
    expect(store.get()).toEqual({ a: { n: 2 }, b: { n: 1 } });
  });

  test("follows others' edits by position, and never lands on a neighbour", () => {
    const { store, state } = setUpList();
    const [a, b] = state.list;
    field(store, 'list', 1, 'text').set('B');
    expect(b.text).toBe('B');
    field(store, 'list').update(([, second, third]) => [{ ...second }, third]);
    a.text = 'lost';
    expect(texts(store.get().list)).toBe('Bc');
  });

  test("follows others' edits and moves by id", () => {
    const { store, state } = setUp([{ id: 1 }, { id: 2 }]);
    const [first, second] = state;
    store.set([{ id: 3 }, { id: 1, text: 'a' }]);
    first.text += '!';
    second.text = 'lost';
    expect(store.get()).toEqual([{ id: 3 }, { id: 1, text: 'a!' }]);
  });

  test('comes back with its item, after a rollback or an undo', () => {
    const { store, state } = setUpList();
    const history = undoable(store);
    const last = state.list[2];
    abort(() => state.list.pop());
    last.text = 'C';
    state.list.pop();
    history.undo();
    last.text += '!';
    expect(texts(store.get().list)).toBe('abC!');
  });
});

describe('with other features', () => {
  test("writes immutably into Vue's reactive arrays, Maps and Sets", () => {
    const create = () => ({ ...initialForm(), rows: [{ done: false }] });
    const before = { ...reactive(create()) };
    const store = createStore(before);
    const state = mutable(store);
    const values = record(store);
    state.tags.push('c');
    state.rows.find((row) => !row.done).done = true;
    state.scores.get('maths').best = 2;
    state.roles.add('editor');

    expect(values).toHaveLength(5);
    expect(before).toEqual(create());
    expect(store.get()).toMatchObject({
      tags: ['b', 'a', 'c'],
      rows: [{ done: true }],
      scores: new Map([['maths', { best: 2 }]]),
      roles: new Set(['admin', 'editor']),
    });
  });

  test('is fresh inside a batch, and silent about what was taken back', () => {
    const { state, values } = setUp();
    const cities = runsOf(() => state.address.city);
    batch(() => {
      state.address.city = 'Oslo';
      state.tags.push(state.address.city);
    });
    abort(() => (state.address.city = 'Rome'));
    expect(values.map(({ tags }) => tags.join())).toEqual(['b,a', 'b,a,Oslo']);
    expect([state.address.city, ...cities]).toEqual(['Oslo', 'London', 'Oslo']);
  });

  test('a write that an interceptor drops or copies leaves the view true', () => {
    const { store, state } = setUp();
    const { address } = state;
    intercept(store, ({ value }, next) => value.address.city && next(structuredClone(value)));
    address.city = '';
    expect(address.city).toBe('London');
    address.city = 'Oslo';
    address.city += '!';
    expect(store.get().address.city).toBe('Oslo!');
  });

  test('each scope has its own values and readers, through views taken outside it', () => {
    const { store, state } = setUp();
    const { address } = state;
    const outside = runsOf(() => address.city);
    const inside = createScope().run(() => {
      const cities = runsOf(() => address.city);
      address.city = 'Oslo';
      expect(store.get().address.city).toBe('Oslo');
      return cities;
    });
    address.city = 'Rome';
    expect([outside.join(), inside.join()]).toEqual(['London,Rome', 'London,Oslo']);
  });

  test("is tracked by another copy's autorun, over a third copy's store", () => {
    const store = loadCopy({ index: ['createStore'] }).createStore(initialForm());
    const state = loadCopy({ index: ['mutable'] }).mutable(store);
    const cities = runsOf(() => state.address.city);
    state.name = 'Eve';
    mutable(store).address.city = 'Oslo';
    expect(cities).toEqual(['London', 'Oslo']);
  });

  test('over a sorted collection, an edit wakes one item, and its view moves with it', () => {
    const rows = collection(
      ['a', 'b'].map((sku, rank) => ({ sku, rank })),
      { key: (row) => row.sku, compare: (a, b) => a.rank - b.rank, name: 'rows' },
    );
    const state = mutable(rows);
    const [a] = state;
    const b = record(rows.item('b'));
    a.rank = 5;
    expect(rows.keys.get()).toEqual(['b', 'a']);
    mutable(rows.item('a')).rank = -1;
    state.push({ sku: 'c', rank: a.rank-- });
    expect(rows.get().map(({ sku, rank }) => sku + rank)).toEqual(['a-2', 'c-1', 'b1']);
    expect(b).toHaveLength(1);
    expect(() => state.push(a)).toThrow('store "rows" was given two items with the key "a"');
  });

  test('writes through a field and a combined store', () => {
    const { store } = setUp();
    const count = createStore(0);
    const both = mutable(combine({ address: field(store, 'address'), count }));
    both.address.geo.lat++;
    both.count++;
    expect([store.get().address.geo.lat, count.get()]).toEqual([52, 1]);
  });
});
