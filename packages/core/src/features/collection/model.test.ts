import fc from 'fast-check';
import { expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { soak } from '../../../test/soak';
import { batch, collection, transaction } from '../../index';
import { findNode } from '../../runtime/store/handle';
import { addStage } from '../../writes/pipeline';

watchErrors();

const IDS = [0, 1, 2, 3, 4];
const id = fc.constantFrom(...IDS);
const item = fc.record({ id, score: fc.nat(2) });
const items = fc.uniqueArray(item, { selector: (row) => row.id });
const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 3 },
    fc.record({ put: item }),
    fc.record({ put: item }),
    fc.record({ remove: id }),
    fc.record({ set: items }),
    fc.record({ reverse: fc.constant(true) }),
    fc.record({ check: fc.constant(true) }),
    fc.record({ batch: fc.array(tie('step'), { maxLength: 5 }) }),
    fc.record({ fail: fc.array(tie('step'), { maxLength: 5 }) }),
  ),
}));
const byScore = (a, b) => a.score - b.score;
const sameList = (a, b) => a.length === b.length && a.every((value, at) => value === b[at]);

test('a collection agrees with an array that is sorted after each write', () => {
  const flags = fc.record({ sorted: fc.boolean(), live: fc.boolean(), staged: fc.boolean() });
  const property = fc.property(items, fc.array(step), flags, (initial, steps, mode) => {
    const compare = mode.sorted ? byScore : undefined;
    const arrange = (list) => (compare ? [...list].sort(compare) : list);
    const rows = collection(initial, { key: (row) => row.id, compare });
    if (mode.staged) addStage(findNode(rows), { run: ({ value }, next) => next(value) });
    let model = arrange(initial);

    const stores = [rows, rows.keys, rows.size, ...IDS.map(rows.item)];
    const expected = () => [
      model,
      model.map((row) => row.id),
      model.length,
      ...IDS.map((key) => model.find((row) => row.id === key)),
    ];
    const check = () => expect(stores.map((store) => store.get())).toEqual(expected());
    const run = (action) => {
      if (action.put) {
        const row = { ...action.put };
        const at = model.findIndex((other) => other.id === row.id);
        model = arrange(at < 0 ? [...model, row] : model.with(at, row));
        rows.put(row);
      } else if ('remove' in action) {
        model = model.filter((row) => row.id !== action.remove);
        rows.remove(action.remove);
      } else if (action.set || action.reverse) {
        const next = action.set ?? model.toReversed();
        model = arrange(next);
        rows.set(next);
      } else if (action.batch) {
        batch(() => action.batch.forEach(run));
      } else if (action.fail) {
        const before = model;
        const fail = () => {
          action.fail.forEach(run);
          throw new Error('taken back');
        };
        expect(() => transaction(fail)).toThrow('taken back');
        model = before;
      } else check();
    };

    const logs = mode.live ? stores.map(record) : [];
    for (const action of steps) {
      const before = expected();
      for (const log of logs) log.length = 0;
      run(action);
      const after = expected();
      logs.forEach((log, at) => {
        const isSame = at < 2 ? sameList(before[at], after[at]) : before[at] === after[at];
        expect(log).toEqual(isSame ? [] : [after[at]]);
      });
    }
    check();
  });
  fc.assert(property, { seed: 3, numRuns: soak(100, 500) });
});
