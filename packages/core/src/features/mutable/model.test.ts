import fc from 'fast-check';
import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { soak } from '../../../test/soak';
import { draft } from '../draft/index';
import {
  autorun,
  batch,
  collection,
  combine,
  createStore,
  field,
  mutable,
  transaction,
} from '../../index';

watchErrors();

const IDS = [0, 1, 2, 3];
const newRow = (id, n = 0) => ({ id, n, tags: [], marks: new Map(), seen: new Set() });
const rowOf = (rows, id) => rows.find((row) => row.id === id);
const indexOf = (rows, id) => rows.findIndex((row) => row.id === id);

/** Each edit as plain JavaScript makes it, and as the path and new value that `field` takes. */
const ROW_EDITS = {
  assign: [(row, n) => (row.n = n), (_, n) => [['n'], n]],
  push: [(row, n) => row.tags.push({ n }), (row, n) => [['tags', row.tags.length], { n }]],
  shift: [(row) => row.tags.shift(), (row) => [['tags'], row.tags.slice(1)]],
  sort: [
    (row) => row.tags.sort((a, b) => a.n - b.n),
    (row) => [['tags'], row.tags.toSorted((a, b) => a.n - b.n)],
  ],
  nested: [
    (row, n) => row.tags.length && (row.tags[0].n = n),
    (row, n) => (row.tags.length ? [['tags', 0, 'n'], n] : [['n'], row.n]),
  ],
  mark: [(row, n) => row.marks.set(n % 2, n), (_, n) => [['marks', n % 2], n]],
  see: [(row, n) => row.seen.add(n), (row, n) => [['seen'], new Set(row.seen).add(n)]],
};
/** Edits that write nothing by any route when they leave the content as it was. */
const EXACT = ['assign', 'nested', 'mark'];

const LIST_EDITS = {
  add: (rows, id) => rows.push(newRow(id)),
  remove: (rows, id) => rowOf(rows, id) && rows.splice(indexOf(rows, id), 1),
  reverse: (rows) => rows.reverse(),
  rank: (rows) => rows.sort((a, b) => a.n - b.n),
};

const edit = fc.record({
  name: fc.constantFrom(...Object.keys(ROW_EDITS), ...Object.keys(LIST_EDITS)),
  route: fc.constantFrom('field', 'mutable', 'kept view', 'draft', 'item'),
  id: fc.constantFrom(...IDS),
  n: fc.nat(3),
});
const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: edit, weight: 6 },
    fc.record({ batch: fc.array(tie('step'), { maxLength: 4 }) }),
    fc.record({ fail: fc.array(tie('step'), { maxLength: 4 }) }),
  ),
}));

/** Text that shows all of a value, the order of Maps and Sets included. */
const textOf = (value) =>
  JSON.stringify(value, (_, part) =>
    part instanceof Map || part instanceof Set ? [...part] : part,
  );

function createSubject(isCollection) {
  const initial = [newRow(0), newRow(1, 1), newRow(2, 2)];
  const rows: any = isCollection && collection(initial, { key: (row) => row.id });
  const store: any = rows ? combine({ rows }) : createStore({ rows: initial });
  const list: any = rows || field(store, 'rows');
  const view = (): any => (rows ? mutable(rows) : mutable(store).rows);
  const kept = new Map();

  function editRow({ name, route, id, n }) {
    const [inPlace, asPath] = ROW_EDITS[name];
    const index = indexOf(list.get(), id);
    if (route === 'field') {
      const [path, value] = asPath(list.get()[index], n);
      field(store, 'rows', index, ...path).set(value);
    } else if (route === 'draft') {
      store.update(draft((state: any) => void inPlace(state.rows[index], n)));
    } else if (route === 'item') {
      inPlace(mutable(rows ? rows.item(id) : field(list, index)), n);
    } else {
      if (route === 'mutable' || !kept.has(id)) kept.set(id, view()[index]);
      inPlace(kept.get(id), n);
    }
  }

  function editList({ name, route, id }) {
    const inPlace = LIST_EDITS[name];
    if (name === 'remove') kept.delete(id);
    if (route === 'draft') list.update(draft((items) => void inPlace(items, id)));
    else if (route.match(/mutable|view/)) inPlace(view(), id);
    else if (rows && name === 'remove') rows.remove(id);
    else if (rows && name === 'add') rows.put(newRow(id));
    else {
      const copy = [...list.get()];
      inPlace(copy, id);
      list.set(copy);
    }
  }

  return { list, view, kept, editRow, editList };
}

test('field, mutable, draft and collection agree with plain data, and change no earlier value', () => {
  const flags = fc.record({ isCollection: fc.boolean(), live: fc.boolean() });
  const steps = fc.array(step, { maxLength: 30, size: 'max' });
  const property = fc.property(steps, flags, (actions, { isCollection, live }) => {
    const { list, view, kept, editRow, editList } = createSubject(isCollection);
    let model = structuredClone(list.get());
    const earlier = new Map([[list.get(), textOf(model)]]);

    const run = (action) => {
      if (action.batch) batch(() => action.batch.forEach(run));
      else if (action.fail) {
        const [before, keptBefore] = [structuredClone(model), new Set(kept.values())];
        const fail = () => {
          action.fail.forEach(run);
          throw new Error('taken back');
        };
        expect(() => transaction(fail)).toThrow('taken back');
        model = before;
        for (const [id, row] of kept) if (!keptBefore.has(row)) kept.delete(id);
      } else if (action.name in LIST_EDITS) {
        if (action.name === 'add' && rowOf(model, action.id)) return;
        LIST_EDITS[action.name](model, action.id);
        editList(action);
      } else if (rowOf(model, action.id)) {
        const [before, text] = [list.get(), textOf(model)];
        ROW_EDITS[action.name][0](rowOf(model, action.id), action.n);
        editRow(action);
        const isExact = EXACT.includes(action.name) || !action.route.match(/field|draft/);
        if (isExact && textOf(model) === text) expect(list.get()).toBe(before);
      }
      expect(textOf(list.get())).toBe(textOf(model));
      if (!earlier.has(list.get())) earlier.set(list.get(), textOf(model));
    };

    const notified = live ? record(list) : [];
    const counts = live ? IDS.map((index) => record(field(list, index, 'n'))) : [];
    let tracked;
    if (live) autorun(() => void (tracked = textOf(view())));
    for (const action of actions) {
      notified.length = 0;
      run(action);
      if (!live) continue;
      expect(notified.length).toBeLessThanOrEqual(action.fail ? 0 : 1);
      expect(tracked).toBe(textOf(model));
      expect(counts.map((values) => values.at(-1))).toEqual(IDS.map((index) => model[index]?.n));
    }
    expect(textOf(view())).toBe(textOf(model));
    for (const [value, text] of earlier) expect(textOf(value)).toBe(text);
  });
  fc.assert(property, { seed: 3, numRuns: soak(100, 300) });
});
