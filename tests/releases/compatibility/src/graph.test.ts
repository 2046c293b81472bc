import { describe, expect, test, vi } from 'vitest';
import { ExpectedError, onOnePage } from './pairs';
import { byId, idle, record, rowsOf } from './support';

const fail = () => {
  throw new ExpectedError('refused');
};

onOnePage((a, b) => {
  describe('the graph', () => {
    test('a diamond through both has no glitch', () => {
      const count = a.createStore(1);
      const double = b.computed(() => count.get() * 2);
      const triple = a.computed(() => count.get() * 3);
      const sums = record(b.computed(() => double.get() + triple.get()));
      count.set(2);
      b.batch(() => [count.set(3), count.set(4)]);
      a.batch(() => [count.set(5), count.set(4)]);
      expect(sums).toEqual([5, 10, 20]);
    });

    test('a computed store with no subscriber is cached, and current', () => {
      const count = a.createStore(1);
      const compute = vi.fn(() => count.get() * 2);
      const double = b.computed(compute);
      expect([double.get(), double.get(), compute.mock.calls.length]).toEqual([2, 2, 1]);
      count.set(2);
      expect(double.get()).toBe(4);
    });

    test('a store starts and stops as an autorun takes it up and drops it', () => {
      const log: string[] = [];
      const lazy = a.createStore(0, { start: () => (log.push('start'), () => log.push('stop')) });
      const wanted = b.createStore(true);
      const through = a.computed(() => lazy.get());
      b.autorun(() => void (wanted.get() && through.get()));
      wanted.set(false);
      expect(log).toEqual(['start', 'stop']);
    });

    test('invalidate comes before any run', () => {
      const count = a.createStore(0);
      const log: unknown[] = [];
      count.subscribe((value) => log.push(value));
      b.computed(() => -count.get() - 1).subscribe(
        () => {},
        () => log.push('invalidate'),
      );
      count.set(1);
      expect(log).toEqual([0, 'invalidate', 1]);
    });

    test('a failure reaches the reader and the handlers, and heals', () => {
      const handler = vi.fn();
      a.onStoreError((error) => handler(error.message));
      const broken = a.createStore(false);
      const inner = b.computed(() => (broken.get() ? fail() : 'fine'));
      const outer = a.computed(() => inner.get());
      record(outer);
      broken.set(true);
      expect(outer.get).toThrow('refused');
      broken.set(false);
      expect([outer.get(), handler.mock.calls]).toEqual(['fine', [['refused']]]);
    });

    test('an edit in place reaches a computed store and a field', () => {
      const form = a.createStore({ address: { city: 'London' } });
      const cities: string[] = [];
      b.computed(() => form.get().address).subscribe(({ city }) => cities.push(city));
      const fromField = record(b.field(form, 'address', 'city'));
      form.get().address.city = 'Paris';
      form.set(form.get());
      expect([cities, fromField]).toEqual(Array(2).fill(['London', 'Paris']));
    });

    test("an error names its store to the other's handler", () => {
      const names: unknown[] = [];
      b.onStoreError((_, { store }) => names.push(store));
      const count = a.createStore(0, { name: 'count' });
      a.listen(count, fail);
      count.set(1);
      expect(names).toEqual(['count']);
    });

    test('a shared name gives the same store', () => {
      const cart = a.shared('cart', () => a.createStore(0));
      expect(b.shared('cart', fail)).toBe(cart);
    });
  });

  describe('transactions', () => {
    test('a failure puts back stores, fields and items, and nobody hears of it', () => {
      const form = a.createStore({ name: 'Ada' });
      const rows = a.collection(rowsOf('x', 'y'), byId);
      const event = a.createEvent();
      const heard = vi.fn();
      event.on(heard);
      const summary = a.computed(() => `${form.get().name} ${rows.keys.get()}`);
      const summaries = record(summary);
      expect(() =>
        b.transaction(() => {
          b.field(form, 'name').set('Grace');
          rows.remove('x');
          b.patch(rows.item('y'), { count: 1 });
          event.emit();
          expect(summary.get()).toBe('Grace y');
          fail();
        }),
      ).toThrow('refused');
      expect([summaries, rows.get()]).toEqual([['Ada x,y'], rowsOf('x', 'y')]);
      expect(heard).not.toHaveBeenCalled();
    });

    test('an inner failure puts back the inner writes alone', () => {
      const count = a.createStore(0);
      const counts = record(count);
      a.transaction(() => {
        count.set(1);
        expect(() => b.transaction(() => [count.set(2), fail()])).toThrow('refused');
      });
      expect(counts).toEqual([0, 1]);
    });
  });

  describe('scopes', () => {
    test('stores, fields and collections have a value in each', () => {
      const form = a.createStore({ name: 'Ada' });
      const rows = a.collection(rowsOf('x'), byId);
      const summary = a.computed(() => `${form.get().name} ${rows.size.get()}`);
      const scope = b.createScope([[form, { name: 'Seed' }]]);
      const summaries = scope.run(() => record(summary));
      scope.run(() => a.field(form, 'name').set('Grace'));
      scope.run(() => rows.put({ id: 'y' }));
      expect([summaries, summary.get()]).toEqual([['Seed 1', 'Grace 1', 'Grace 2'], 'Ada 1']);
    });

    test('interleaved requests stay apart, whichever copy opened them', async () => {
      const user = a.createStore('nobody');
      const greeting = b.computed(() => `Hello, ${user.get()}`);
      const request = (copy, name) =>
        copy.withScope(async () => {
          user.set(name);
          await idle();
          return greeting.get();
        });
      const answers = await Promise.all([request(a, 'Ada'), request(b, 'Grace')]);
      expect([...answers, user.get()]).toEqual(['Hello, Ada', 'Hello, Grace', 'nobody']);
    });
  });

  describe('resources', () => {
    test('one waits for the other', async () => {
      const id = b.createStore(1);
      const user = a.resource(id.get, async (id) => ({ team: id * 10 }));
      const team = b.resource(
        () => user.get().value?.team,
        async (team) => `team ${team}`,
      );
      expect(await team.settled()).toBe('team 10');
      id.set(2);
      expect(await team.settled()).toBe('team 20');
    });

    test("an action's name reaches an interceptor", async () => {
      const count = a.createStore(0);
      const names: string[] = [];
      a.intercept(count, ({ value, action }, next) => [names.push(action.name), next(value)]);
      await b.asyncAction(async () => count.set(1), { name: 'load' })();
      expect(names).toEqual(['load']);
    });
  });
});
