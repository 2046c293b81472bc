import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { soak } from '../../../test/soak';
import { batch, collection, createStore, transaction, undoable } from '../../index';

watchErrors();
afterEach(() => vi.useRealTimers());

const row = (id, n) => ({ id, n, tags: [n], extra: new Map() });
const small = fc.nat(5);

// Each changes a list of rows in place. An immutable write runs it on copies of what it touches.
const edits = {
  add: (rows, at, n, id) => void rows.splice(at, 0, row(id, n)),
  remove: (rows, at) => void rows.splice(at, 1),
  move: (rows, at, n) => void rows.splice(n, 0, ...rows.splice(at, 1)),
  reverse: (rows) => void rows.reverse(),
  count: (rows, at, n) => rows[at] && (rows[at].n = n),
  tag: (rows, at, n) => rows[at]?.tags.splice(n % 3, n % 2, n),
  note: (rows, at, n) => rows[at] && (n % 2 ? (rows[at].note = n) : delete rows[at].note),
  map: (rows, at, n) => rows[at]?.extra.delete(n) || rows[at]?.extra.set(n, { n }),
};

const edit = fc.record({ name: fc.constantFrom(...Object.keys(edits)), at: small, n: small });
const command = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      how: fc.constantFrom('batch', 'transaction', 'failing', 'inPlace'),
      list: fc.array(edit, { minLength: 1, maxLength: 3 }),
    }),
  },
  { weight: 2, arbitrary: fc.record({ jump: fc.integer({ min: -3, max: 3 }) }) },
  { weight: 2, arbitrary: fc.record({ wait: fc.constantFrom(50, 100) }) },
);

const isEqual = (a, b) => {
  try {
    expect(a).toStrictEqual(b);
    return true;
  } catch {
    return false;
  }
};

/** The history as whole values. */
function createModel(value, { limit, group }) {
  const model = { value, past: [], future: [] };
  let open;
  model.write = (next) => {
    if (isEqual(next, model.value)) return;
    if (!open || Date.now() - open.at >= group) open = { start: model.value, below: model.past };
    open.at = Date.now();
    model.past = isEqual(next, open.start) ? open.below : [...open.below, open.start].slice(-limit);
    model.future = [];
    model.value = next;
  };
  model.jump = (steps) => {
    open = undefined;
    const line = [...model.past, model.value, ...model.future];
    const at = Math.min(Math.max(model.past.length + steps, 0), line.length - 1);
    Object.assign(model, { past: line.slice(0, at), value: line[at], future: line.slice(at + 1) });
  };
  return model;
}

test.each([
  ['a store', (rows) => createStore(rows)],
  ['a collection', (rows) => collection(rows, { key: ({ id }) => id })],
])('the history of %s is that of a model that keeps whole values', (_name, create) => {
  vi.useFakeTimers();
  const options = fc.record({
    limit: fc.constantFrom(Infinity, 3),
    group: fc.constantFrom(0, 100),
  });
  const property = fc.property(
    options,
    fc.array(command, { size: 'medium', maxLength: 30 }),
    (settings, commands) => {
      const start = () => [row(-1, 0), row(-2, 1), row(-3, 2)];
      const store = create(start());
      const history = undoable(store, settings);
      const model = createModel(start(), settings);
      let ids = 0;

      const write = ({ name, at, n }, inPlace) =>
        store.update((current) => {
          const rows = inPlace
            ? current
            : current.map((item, index) => (index === at ? structuredClone(item) : item));
          edits[name](rows, at, n, ids++);
          return rows;
        });

      for (const { how, list, jump, wait } of commands) {
        if (wait) vi.advanceTimersByTime(wait);
        else if (!how) [history, model].forEach((side) => side.jump(jump));
        else if (how === 'failing') {
          const failing = () => {
            list.forEach((one) => write(one, false));
            history.undo();
            throw new Error('no');
          };
          expect(() => transaction(failing)).toThrow('no');
        } else {
          (how === 'transaction' ? transaction : batch)(() =>
            list.forEach((one) => write(one, how === 'inPlace')),
          );
          model.write(structuredClone(store.get()));
        }
        expect(store.get()).toStrictEqual(model.value);
        expect(history.past.get()).toStrictEqual(model.past);
        expect(history.future.get()).toStrictEqual(model.future);
      }

      while (history.canUndo.get()) history.undo();
      expect(store.get()).toStrictEqual(
        settings.limit === Infinity ? start() : (model.past[0] ?? model.value),
      );
      while (history.canRedo.get()) history.redo();
      expect(store.get()).toStrictEqual(model.future.at(-1) ?? model.value);
    },
  );
  fc.assert(property, { seed: 5, numRuns: soak(40, 200) });
});
