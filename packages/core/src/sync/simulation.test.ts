// For a longer run: SYNC_SEEDS=5000 npx vitest run src/sync/simulation.test.ts

import { afterEach, beforeEach, test, vi } from 'vitest';
import { watchErrors } from '../../test/errors';
import { memoryStorage, stored } from '../../test/storages';
import { Simulation, type Dice, type Subject } from '../../test/sync-simulation';
import { soak } from '../../test/soak';
import { hydrateStores } from '../ssr/hydrate/index';
import { batch, collection, combine, createStore, field, undoable } from '../index';
import { persist } from '../persist/index';
import { dehydrateStores } from '../ssr/server/browser';

const SEEDS = Number(process.env.SYNC_SEEDS ?? soak(2, 12));
const FIRST_SEED = Number(process.env.SYNC_FIRST_SEED ?? 1);
const KEYS = ['a', 'b', 'c'];

watchErrors();
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function anyValue(dice: Dice, depth: number): unknown {
  const kind = dice.below(depth ? 8 : 3);
  if (kind < 2) return dice.below(100);
  if (kind === 2) return dice.pick([null, undefined, [dice.below(100)]]);
  const entries = KEYS.filter(() => dice.oneIn(2)).map((key) => [key, anyValue(dice, depth - 1)]);
  return kind === 3 ? new Map(entries as [string, unknown][]) : Object.fromEntries(entries);
}

/** Replaces or removes something at any depth, so writes to a parent race writes to its child. */
function edited(value: any, dice: Dice, inPlace: boolean, depth = 3): unknown {
  const isMap = value instanceof Map;
  if (!depth || dice.oneIn(5) || !(isMap || value?.constructor === Object)) {
    return anyValue(dice, depth);
  }
  const key = dice.pick(KEYS);
  const result = inPlace ? value : isMap ? new Map(value) : { ...value };
  if (dice.oneIn(5)) isMap ? result.delete(key) : delete result[key];
  else if (isMap) result.set(key, edited(value.get(key), dice, inPlace, depth - 1));
  else result[key] = edited(value[key], dice, inPlace, depth - 1);
  return result;
}

const tree: Subject = {
  // As after a deploy, not all start from the same value.
  create: (dice) =>
    createStore({ signed: {}, tree: dice.oneIn(3) ? anyValue(dice, 3) : { a: {} } }),
  contest: (store, dice) =>
    batch(() => {
      do {
        if (dice.oneIn(4)) {
          store.update((value) => Object.assign(value, { tree: edited(value.tree, dice, true) }));
        } else store.update((value) => ({ ...value, tree: edited(value.tree, dice, false) }));
      } while (dice.oneIn(4));
    }),
  sign: (store, signature) => field(store, 'signed', signature).set(true),
  signatures: (store) => Object.keys(store.get().signed),
};

const list: Subject = {
  create: (dice) =>
    collection(
      KEYS.slice(dice.oneIn(4) ? 1 : 0).map((id) => ({ id, data: {} })),
      { key: (item) => item.id },
    ),
  contest(items, dice) {
    const id = dice.pick(KEYS);
    const item = items.item(id).get();
    const roll = dice.below(6);
    if (!item) items.put({ id, data: anyValue(dice, 2) });
    else if (roll === 0) items.remove(id);
    else if (roll === 1) {
      const others = items.get().filter((other) => other !== item);
      items.set(others.toSpliced(dice.below(others.length + 1), 0, item));
    } else if (roll === 2) {
      items.item(id).set(Object.assign(item, { data: edited(item.data, dice, true, 2) }));
    } else items.put({ id, data: edited(item.data, dice, false, 2) });
  },
  sign: (items, id) => items.put({ id }),
  signatures: (items) => items.keys.get().filter((id) => !KEYS.includes(id)),
};

/** Most items compare as equal, and their order must end the same too. */
const sorted: Subject = {
  ...list,
  create: (dice) =>
    collection<any>(list.create(dice).get(), {
      key: (item) => item.id,
      compare: (a, b) => (typeof a.data).length - (typeof b.data).length,
    }),
};

/** Server and saved values come at any time, and writes are undone and redone. */
const busy: Subject = {
  ...tree,
  create(dice) {
    const store = tree.create(dice);
    return { ...store, history: undoable(field(store, 'tree')), hasLoaded: false };
  },
  contest(store, dice) {
    const roll = dice.below(6);
    const value = { signed: {}, tree: anyValue(dice, 3) };
    if (roll === 0) hydrateStores({ store }, dehydrateStores({ store: createStore(value) }));
    else if (roll === 1 && !store.hasLoaded) {
      store.hasLoaded = true;
      persist(store, { key: 'k', storage: memoryStorage({ k: stored(value) }) }).stop();
    } else if (roll === 2) store.history.jump(dice.pick([-2, -1, 1]));
    else tree.contest(store, dice);
  },
};

const both: Subject = {
  create(dice) {
    const parts = { tree: tree.create(dice), list: list.create(dice) };
    return { ...combine(parts), parts };
  },
  contest: ({ parts }, dice) =>
    batch(() => {
      if (!dice.oneIn(3)) tree.contest(parts.tree, dice);
      if (!dice.oneIn(3)) list.contest(parts.list, dice);
    }),
  sign: ({ parts }, signature) =>
    /[02468]$/.test(signature)
      ? tree.sign(parts.tree, signature)
      : list.sign(parts.list, signature),
  signatures: ({ parts }) => [...tree.signatures(parts.tree), ...list.signatures(parts.list)],
};

test.each([
  ['nested objects', tree],
  ['a collection', list],
  ['a sorted collection', sorted],
  ['a combined store', both],
  ['hydration, storage and undo', busy],
])(
  'peers with %s end equal, lose no write, and fall silent',
  (_, subject) => {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      try {
        new Simulation(seed, subject).run();
      } catch (error) {
        (error as Error).message = `Seed ${seed}: ${(error as Error).message}`;
        throw error;
      }
    }
  },
  SEEDS * 10_000,
);
