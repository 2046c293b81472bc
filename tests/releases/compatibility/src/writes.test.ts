import { describe, expect, test } from 'vitest';
import { onOnePage } from './pairs';
import { byId, record, rowsOf } from './support';

const atMost = (limit: number) => ({
  '~standard': {
    version: 1,
    vendor: 'test',
    validate: (value) => (value > limit ? { issues: [{ message: 'too many' }] } : { value }),
  },
});

onOnePage((a, b) => {
  describe('fields and collections', () => {
    test('fields of both share a store, and wake only their own path', () => {
      const form = a.createStore({ name: 'Ada', address: { city: 'London' } });
      const names = record(a.field(form, 'name'));
      const cities = record(b.field(a.field(form, 'address'), 'city'));
      a.field(form, 'address', 'city').set('Paris');
      b.field(form, 'name').set('Grace');
      b.patch(form, { address: { city: 'Rome' } });
      expect([names, cities]).toEqual([
        ['Ada', 'Grace'],
        ['London', 'Paris', 'Rome'],
      ]);
      b.reset(form);
      expect(form.get()).toEqual({ name: 'Ada', address: { city: 'London' } });
    });

    test("field, patch, draft and reducers write the other's items", () => {
      const rows = a.collection(rowsOf('w', 'x', 'y', 'z'), byId);
      const keys = record(rows.keys);
      const totals = record(b.computed(() => rows.get().reduce((sum, row) => sum + row.count, 0)));
      b.field(rows.item('w'), 'count').set(1);
      b.patch(rows.item('x'), { count: 2 });
      rows.item('y').update(b.draft((row) => void (row.count = 3)));
      b.reducers(rows, { drop: (all) => all.slice(1) }).drop();
      expect([totals, keys.map(String)]).toEqual([
        [0, 1, 3, 6, 5],
        ['w,x,y,z', 'x,y,z'],
      ]);
    });

    test('a combined store writes all of its parts or none', () => {
      const [left, right] = [a.createStore(0), b.createStore(0)];
      a.validate(right, atMost(5));
      const both = b.combine({ left, right });
      const values = record(both);
      both.set({ left: 1, right: 1 });
      expect(() => both.set({ left: 9, right: 9 })).toThrow('too many');
      a.field(both, 'left').set(2);
      expect(values.map(Object.values).map(String)).toEqual(['0,0', '1,1', '2,1']);
    });

    test("a deep view tracks and writes the other's store, and leaves no proxy in it", () => {
      const store = a.createStore({ user: { name: 'Ada' }, tags: [] });
      const state = b.mutable(store);
      const names: string[] = [];
      a.autorun(() => void names.push(state.user.name));
      state.tags.push('new');
      a.mutable(store).user.name = 'Grace';
      a.mutable(store).author = state.user;
      expect(names).toEqual(['Ada', 'Grace']);
      const user = { name: 'Grace' };
      expect(structuredClone(store.get())).toEqual({ user, author: user, tags: ['new'] });
    });
  });

  describe('interceptors', () => {
    test('those of both run in the order in which they were added', () => {
      const count = a.createStore(0);
      const remove = b.intercept(count, ({ value }, next) => next(value + 1));
      a.intercept(count, ({ value }, next) => next(value * 10));
      count.set(1);
      expect(count.get()).toBe(20);
      remove();
      count.set(1);
      expect(count.get()).toBe(10);
    });

    test('one sees the path, action and origin of each write', () => {
      const form = a.createStore({ name: 'Ada', age: 1 });
      const history = a.undoable(form);
      const seen: unknown[] = [];
      b.intercept(form, ({ value, path, action, origin }, next) => {
        seen.push(origin ?? action ?? path);
        next(value);
      });
      a.field(form, 'name').set('Grace');
      a.reducers(form, { age: (state, age) => ({ ...state, age }) }).age(2);
      history.undo();
      expect(seen).toEqual([['name'], { name: 'age', args: [2] }, 'history']);
    });

    test("one on a field of an item guards every route to the other's collection", () => {
      const rows = a.collection(rowsOf('x'), byId);
      b.validate(b.field(rows.item('x'), 'count'), atMost(5));
      expect(() => rows.put({ id: 'x', count: 6 })).toThrow('too many');
      expect(() => rows.set([{ id: 'x', count: 6 }])).toThrow('too many');
      expect(() => a.patch(rows.item('x'), { count: 6 })).toThrow('too many');
      rows.put({ id: 'x', count: 5 });
      expect(rows.get()).toEqual([{ id: 'x', count: 5 }]);
    });

    test('a write that is passed on later is one undo step', () => {
      const form = a.createStore({ name: 'Ada' });
      const history = a.undoable(form);
      let pass;
      const remove = b.intercept(form, ({ value }, next) => (pass = () => next(value)));
      a.field(form, 'name').set('Grace');
      expect(history.canUndo.get()).toBe(false);
      pass();
      remove();
      expect(form.get().name).toBe('Grace');
      history.undo();
      expect(form.get().name).toBe('Ada');
    });
  });

  describe("undo on the other's stores", () => {
    /** Makes each write, then checks every value on the way back and on the way forward. */
    function expectRoundTrip(store, writes: (() => unknown)[]) {
      const history = b.undoable(store);
      const now = () => structuredClone(store.get());
      const values = [now(), ...writes.map((write) => (write(), now()))];
      expect(new Set(values.map((value) => JSON.stringify(value))).size).toBe(values.length);
      expect(writes.map(() => (history.undo(), now()))).toEqual(values.slice(0, -1).reverse());
      expect(history.canUndo.get()).toBe(false);
      expect(writes.map(() => (history.redo(), now()))).toEqual(values.slice(1));
    }

    test('a store, by every route', () => {
      const form = a.createStore({ name: 'Ada', address: { city: 'London' }, tags: [] });
      expectRoundTrip(form, [
        () => form.set({ ...form.get(), name: 'Grace' }),
        () => a.field(form, 'address', 'city').set('Paris'),
        () => b.field(form, 'address', 'city').set('Rome'),
        () => a.patch(form, { name: 'Edith' }),
        () => a.mutable(form).tags.push('a'),
        () => b.mutable(form).tags.push('b'),
        () => form.update((value) => ((value.address.city = 'Oslo'), value)),
        () => a.batch(() => [b.patch(form, { name: 'Joan' }), a.patch(form, { tags: [] })]),
      ]);
    });

    test('a collection', () => {
      const rows = a.collection(rowsOf('x', 'y'), byId);
      expectRoundTrip(rows, [
        () => rows.put({ id: 'z', count: 0 }),
        () => a.patch(rows.item('x'), { count: 1 }),
        () => b.field(rows.item('y'), 'count').set(2),
        () => rows.item('z').update((row) => (row.count++, row)),
        () => rows.remove('y'),
        () => rows.update((all) => all.toReversed()),
      ]);
    });

    test('a field', () => {
      const form = a.createStore({ address: { city: 'London' } });
      expectRoundTrip(a.field(form, 'address'), [
        () => form.set({ address: { city: 'Paris' } }),
        () => b.field(form, 'address', 'city').set('Rome'),
      ]);
    });

    test.each(['a', 'b'])('a store that %s combines from both', (who) => {
      const [rows, title] = [a.collection(rowsOf('x'), byId), b.createStore('')];
      const all = { a, b }[who].combine({ rows, title });
      expectRoundTrip(all, [
        () => b.patch(rows.item('x'), { count: 1 }),
        () => title.set('list'),
        () => all.set({ rows: rowsOf('y'), title: 'other' }),
      ]);
    });

    test('a failed transaction leaves no step', () => {
      const rows = a.collection(rowsOf('x'), byId);
      const history = b.undoable(rows);
      expect(() => a.transaction(() => [rows.remove('x'), rows.put({})])).toThrow();
      expect([history.canUndo.get(), rows.get()]).toEqual([false, rowsOf('x')]);
    });

    test('a history of each records the same write', () => {
      const form = a.createStore({ name: 'Ada' });
      const [first, second] = [a.undoable(form), b.undoable(form)];
      b.patch(form, { name: 'Grace' });
      expect([first.canUndo.get(), second.canUndo.get()]).toEqual([true, true]);
      second.undo();
      expect(form.get()).toEqual({ name: 'Ada' });
    });
  });
});
