import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadCopy } from '../../../test/copies';
import { watchErrors } from '../../../test/errors';
import { soak } from '../../../test/soak';

const takeErrors = watchErrors();
const copies = [loadCopy(), loadCopy()];
const STORES = 4;

const index = fc.nat(59);
const copy = fc.constantFrom(0, 1);
const small = fc.nat(3);
const rarely = fc.constantFrom(false, false, false, true);
const action = (type, fields) => fc.record({ type: fc.constant(type), ...fields });

const formula = fc.record({
  copy,
  // The first input's value chooses which of the two lists is read.
  condition: index,
  branches: fc.tuple(fc.array(index, { maxLength: 3 }), fc.array(index, { maxLength: 3 })),
  throwsOn: fc.option(small, { freq: 2 }),
  catches: rarely,
  boxed: fc.boolean(),
  ownEquals: rarely,
});

const write = action('write', { store: fc.nat(STORES - 1), value: small });
const read = action('read', { node: index });
const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: write },
    { weight: 3, arbitrary: read },
    { weight: 2, arbitrary: action('watch', { node: index, copy, asAutorun: fc.boolean() }) },
    { weight: 1, arbitrary: action('leave', { watcher: index }) },
    { weight: 5, arbitrary: tie('group') },
  ),
  group: action('group', {
    copy,
    kind: fc.constantFrom('batch', 'transaction', 'transaction'),
    fails: fc.boolean(),
    steps: fc.array(fc.oneof(write, read, tie('step')), { maxLength: 8 }),
  }),
}));

const FAILED = 'failed';
const unbox = (value) => (Array.isArray(value) ? value[0] : value);

function attempt(get) {
  try {
    return unbox(get());
  } catch (error) {
    if (error.message !== FAILED) throw error;
    return FAILED;
  }
}

/** Node `id` of the graph, over any way to read the nodes before it. */
function evaluate({ condition, branches, throwsOn, catches, boxed }, id, get) {
  const input = (pick) => {
    const value = catches ? attempt(() => get(pick % id)) : unbox(get(pick % id));
    return value === FAILED ? 1 : value;
  };
  const first = input(condition);
  const result = branches[first % 2].reduce((sum, pick) => sum + input(pick), first) % 4;
  if (result === throwsOn) throw new Error(FAILED);
  return boxed ? [result] : result;
}

/** The naive model: no cache and no graph. `visited` gathers the nodes that a value rests on. */
function expected(formulas, values, id, visited = new Set()) {
  const get = (node) => {
    visited.add(node);
    return node < STORES ? values[node] : evaluate(formulas[node - STORES], node, get);
  };
  return attempt(() => get(id));
}

function build(formulas) {
  const started = Array(STORES).fill(0);
  const runs = [];
  const nodes = started.map((_, id) => {
    const start = () => (started[id]++, () => started[id]--);
    return copies[id % 2].createStore(0, { start, equals: id === 3 ? Object.is : undefined });
  });
  for (const formula of formulas) {
    const id = nodes.length;
    const { computed, shallowEqual } = copies[formula.copy];
    const compute = () => (runs.push(id), evaluate(formula, id, (node) => nodes[node].get()));
    nodes.push(computed(compute, formula.ownEquals ? { equals: shallowEqual } : undefined));
  }
  return { nodes, started, runs };
}

function play(formulas, steps) {
  const { nodes, started, runs } = build(formulas);
  const watchers = [];
  let values = Array(STORES).fill(0);
  const model = (id, visited) => expected(formulas, values, id, visited);

  const perform = {
    write({ store, value }) {
      values = values.with(store, value);
      nodes[store].set(value);
    },
    read({ node }) {
      const id = node % nodes.length;
      expect(attempt(nodes[id].get)).toBe(model(id));
      runs.length = 0;
      attempt(nodes[id].get);
      expect(runs, 'runs for a second read').toEqual([]);
    },
    watch({ node, copy, asAutorun }) {
      const id = node % nodes.length;
      const watcher = { id, asAutorun, calls: [] };
      const run = (value) => void watcher.calls.push(unbox(value));
      const outcome = attempt(() => {
        watcher.leave = asAutorun
          ? copies[copy].autorun(() => run(attempt(nodes[id].get)))
          : nodes[id].subscribe(run, copy ? () => (watcher.invalid = true) : undefined);
        watchers.push(watcher);
        return (watcher.last = watcher.calls.pop());
      });
      expect(outcome).toBe(model(id));
      watcher.isNew = true;
    },
    leave({ watcher }) {
      const [gone] = watchers.splice(watcher % watchers.length, 1);
      if (!gone) return;
      gone.leave();
      gone.calls = { push: () => expect.unreachable('called after leaving') };
    },
    group({ copy, kind, fails, steps }) {
      const before = values;
      const outcome = attempt(() =>
        copies[copy][kind](() => {
          for (const inner of steps) perform[inner.type](inner);
          expect(
            watchers.flatMap(({ calls }) => calls),
            'calls inside a batch',
          ).toEqual([]);
          if (fails) throw new Error(FAILED);
          return 'done';
        }),
      );
      expect(outcome).toBe(fails ? FAILED : 'done');
      if (fails && kind === 'transaction') values = before;
    },
  };

  for (const step of steps) {
    const before = values;
    runs.length = 0;
    perform[step.type](step);
    const errors = takeErrors();
    const live = new Set();
    // Nothing that happened inside a failed transaction may show, not even as a fresh object.
    const isSilent =
      step.kind === 'transaction' ? step.fails : !step.kind && `${before}` === `${values}`;
    let failing = 0;

    for (const watcher of watchers) {
      const value = model(watcher.id, live);
      const calls = watcher.calls.splice(0);
      const { last, isNew, invalid, wasFailing } = watcher;
      watcher.isNew = watcher.invalid = false;
      if (invalid) expect(calls, 'runs after invalidate').toHaveLength(1);
      if (value === FAILED && !watcher.asAutorun) {
        if (!isSilent || isNew) failing++;
        watcher.wasFailing = true;
        expect(calls, 'calls while failing').toEqual([]);
        continue;
      }
      // A fresh object or error is a change, though its content is the same.
      const { boxed, ownEquals } = formulas[watcher.id - STORES] ?? {};
      const isFresh = value === FAILED || (boxed && (!ownEquals || step.kind || wasFailing));
      const mayRepeat = isFresh && (!isSilent || isNew);
      expect(calls).toEqual(value !== last || (mayRepeat && calls.length) ? [value] : []);
      watcher.last = value;
      watcher.wasFailing = false;
    }

    expect(errors.filter((message) => message !== FAILED)).toEqual([]);
    expect(errors.length, 'reports').toBeLessThanOrEqual(failing);
    expect(started, 'started stores').toEqual(started.map((_, id) => +live.has(id)));
    if (step.type === 'write') {
      expect(new Set(runs).size, 'computed stores that ran, each once').toBe(runs.length);
      if (!watchers.length) expect(runs).toEqual([]);
    }
  }

  for (const watcher of watchers) watcher.leave();
  expect(started).toEqual(Array(STORES).fill(0));
}

test('random graphs over two minified copies behave as the naive model does', () => {
  const formulas = fc.array(formula, { minLength: 1, maxLength: 8, size: 'max' });
  const steps = fc.array(step, { maxLength: 40, size: 'max' });
  fc.assert(fc.property(formulas, steps, play), { seed: 1, numRuns: soak(250, 1000) });
});
