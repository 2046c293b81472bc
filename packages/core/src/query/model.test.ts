import fc from 'fast-check';
import { expect, test } from 'vitest';
import { watchErrors } from '../../test/errors';
import { Network } from '../../test/network';
import { soak } from '../../test/soak';
import { asRemote, batch, collection, createScope, createStore, liveQuery } from '../index';
import { onChanges, transaction, undoable } from '../index';

watchErrors();

const IDS = [0, 1, 2, 3, 4, 5];
const VIEWS = 3 + IDS.length;
const id = fc.constantFrom(...IDS);
const item = fc.record({ id, group: fc.nat(2), score: fc.nat(2) });
const items = fc.uniqueArray(item, { selector: (row) => row.id });
const steps = (step) => fc.array(step, { minLength: 1, maxLength: 6 });
const { write } = fc.letrec((tie) => ({
  write: fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: fc.record({ put: item }) },
    fc.record({ remove: id }),
    fc.record({ set: items }),
    fc.record({ reverse: fc.constant(true) }),
    fc.record({ hidden: fc.nat(3) }),
    fc.record({ direction: fc.constantFrom(1, -1) }),
    fc.record({ jump: fc.constantFrom(1, -1) }),
    { weight: 2, arbitrary: fc.record({ read: fc.nat(4) }) },
    fc.record({ batch: steps(tie('write')) }),
    fc.record({ remote: steps(tie('write')) }),
    fc.record({ fail: steps(tie('write')) }),
  ),
}));
const turn = fc.record({
  place: fc.constantFrom(0, 0, 1, 2),
  step: fc.oneof(
    { weight: 6, arbitrary: write },
    { weight: 2, arbitrary: fc.record({ toggle: fc.tuple(fc.nat(4), fc.nat(3)) }) },
    fc.record({ peer: fc.oneof(fc.record({ put: item }), fc.record({ remove: id })) }),
  ),
});

const byScore = (a, b) => a.score - b.score;
const byId = (a, b) => a.id - b.id;
const isSame = (a, b) =>
  Array.isArray(a) ? a.length === b.length && a.every((value, at) => value === b[at]) : a === b;
const viewsOf = (query) => [query, query.keys, query.size, ...IDS.map(query.item)];
const valuesOf = (list) => [
  list,
  list.map((row) => row.id),
  list.length,
  ...IDS.map((key) => list.find((row) => row.id === key)),
];

/** As a server would: by key and path, with a new item last unless the record says where. */
function applyChanges(list, changes) {
  for (const change of changes) {
    const [key, property] = change.path;
    const at = list.findIndex((row) => row.id === key);
    expect(property ? list[at][property] : list[at]).toEqual(change.before);
    if (property) list = list.with(at, { ...list[at], [property]: change.after });
    else {
      list = list.filter((row) => row.id !== key);
      const index =
        'previousKey' in change
          ? list.findIndex((row) => row.id === change.previousKey) + 1
          : list.length;
      if ('after' in change) list = list.toSpliced(index, 0, change.after);
    }
  }
  return list;
}

function checkHistory(initial, isSorted, turns) {
  const create = () =>
    collection<any, number>(initial, {
      key: (row) => row.id,
      compare: isSorted ? byScore : undefined,
    });
  const rows = create();
  const [hidden, direction] = [createStore(0), createStore(1)];
  const history = undoable(rows);
  const network = new Network();
  const peers = [rows, create()].map((store) => network.join(store));
  network.settle();

  const isShown = (row) => row.group !== hidden.get();
  const byGroup = (a, b) => direction.get() * (a.group - b.group);
  // It reads a store for some items only, so an edit may be the first to need it.
  const isRare = (row) => row.score < 2 || direction.get() > 0;
  const shown = liveQuery(rows, { where: isShown });
  const sorted = liveQuery(shown, { compare: byGroup });
  const queries = [
    shown,
    sorted,
    liveQuery(sorted, { where: isRare, compare: byScore }),
    liveQuery(rows, { where: isRare, compare: byGroup }),
    liveQuery(rows),
  ];
  const expected = () => {
    const all = rows.get();
    const inOrder = all.filter(isShown).sort(byGroup);
    const lists = [
      all.filter(isShown),
      inOrder,
      inOrder.filter(isRare).sort(byScore),
      all.filter(isRare).sort(byGroup),
      all,
    ];
    return lists.map(valuesOf);
  };
  const check = (index) =>
    expect(viewsOf(queries[index]).map((view) => view.get())).toEqual(expected()[index]);

  const places = [{ run: (job) => job() }, createScope(), createScope()].map(({ run }) => {
    const place = { run, subscribers: new Map(), copy: run(rows.get) };
    run(() => onChanges(rows, (changes) => (place.copy = applyChanges(place.copy, changes))));
    return place;
  });

  const apply = (step, store = rows) => {
    const fail = () => {
      step.fail.forEach((inner) => apply(inner));
      throw new Error('taken back');
    };
    if (step.put) store.put({ ...step.put });
    else if ('remove' in step) store.remove(step.remove);
    else if (step.set) rows.set(step.set.map((row) => ({ ...row })));
    else if (step.reverse) rows.set(rows.get().toReversed());
    else if ('hidden' in step) hidden.set(step.hidden);
    else if (step.direction) direction.set(step.direction);
    else if (step.jump) history.jump(step.jump);
    else if ('read' in step) check(step.read);
    else if (step.batch) batch(() => step.batch.forEach((inner) => apply(inner)));
    else if (step.remote) asRemote(() => step.remote.forEach((inner) => apply(inner)));
    else expect(() => transaction(fail)).toThrow('taken back');
  };
  const toggle = (subscribers, [query, kind]) => {
    const view = kind < 3 ? kind : 3 + query;
    const known = subscribers.get(query * VIEWS + view);
    if (subscribers.delete(query * VIEWS + view)) return known.stop();
    const heard = [];
    const stop = viewsOf(queries[query])[view].subscribe((value) => heard.push(value));
    subscribers.set(query * VIEWS + view, { query, view, heard, stop });
  };

  for (const { place, step } of turns) {
    const { run, subscribers } = places[place];
    if (step.toggle) run(() => toggle(subscribers, step.toggle));
    else if (step.peer) {
      apply(step.peer, peers[1].store);
    } else run(() => apply(step));
    network.settle();

    for (const { run, subscribers, copy } of places) {
      const [all, values] = run(() => [rows.get(), expected()]);
      for (const { query, view, heard } of subscribers.values()) {
        // The last value is right, and came with one call if it differs and none if it does not.
        expect(isSame(heard.at(-1), values[query][view])).toBe(true);
        expect(heard.length).toBe(isSame(heard[0], heard.at(-1)) ? 1 : 2);
        heard.splice(0, heard.length - 1);
      }
      if (isSorted) expect(copy.toSorted(byId)).toEqual(all.toSorted(byId));
      else expect(copy).toEqual(all);
    }
  }
  for (const { run } of places) run(() => queries.forEach((_, index) => check(index)));
  for (const { stop } of peers) stop();
}

test('queries agree with filter and sort, and the changes lead from each value to the next', () => {
  const turns = fc.array(turn, { minLength: 10, maxLength: 50, size: 'max' });
  fc.assert(fc.property(items, fc.boolean(), turns, checkHistory), {
    seed: 23,
    numRuns: soak(60, 1000),
  });
}, 600_000);
