import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as Y from 'yjs';
import { bound, meet } from '../../test/devices';
import { watchErrors } from '../../test/errors';
import { memoryStorage, stored } from '../../test/storages';
import { soak } from '../../test/soak';
import { collection, combine, createStore, field, patch } from '../index';
import { persist } from '../persist/index';

watchErrors();
vi.setConfig({ testTimeout: 300_000 });

const SAVED = 2;
const KINDS = ['append', 'remove', 'own', 'shared', 'inPlace', 'put', 'edit', 'move', 'reshape'];
const step = fc.record({
  kind: fc.constantFrom(...KINDS, 'deliver', 'deliver', 'deliver', 'deliver', 'hear'),
  who: fc.nat(4),
  pick: fc.nat(1000),
});

function createDevice(flavour, index = 9) {
  const doc = new Y.Doc();
  // Yjs settles ties by client id, which it would draw at random.
  doc.clientID = 100 + index;
  const cards = collection<any, any>([{ key: 0 }, { key: 1 }], { key: (card) => card.key });
  const data = createStore<any>({ flavour, list: ['x', 'y'], own: {}, shared: 0, odd: null });
  if (flavour === SAVED)
    persist(data, { key: 'k', storage: memoryStorage({ k: stored(data.get()) }) }).stop();
  return { cards, data, inbox: [], ...bound(combine({ cards, data }), doc) };
}

/** Plays the steps over a network that delays, reorders and repeats. Returns what must survive. */
function play(devices, steps) {
  const due = {
    items: new Set(['x', 'y']),
    own: {},
    cards: new Map([
      [0, {}],
      [1, {}],
    ]),
  };
  for (const from of devices) {
    from.doc.on('update', (update) =>
      devices.forEach((to) => to !== from && to.inbox.push(update)),
    );
  }
  steps.forEach(({ kind, who, pick }, time) => {
    const me = who % devices.length;
    const { cards, data, doc, inbox } = devices[me];
    const list = field(data, 'list');
    const anyOf = (items) => items[pick % items.length];
    if (kind === 'append') {
      list.update((items) => items.toSpliced(pick % (items.length + 1), 0, time));
      due.items.add(time);
    } else if (kind === 'remove') {
      const item = anyOf(list.get());
      list.update((items) => items.filter((other) => other !== item));
      due.items.delete(item);
    } else if (kind === 'own') {
      field(data, 'own', `d${me}`).set((due.own[`d${me}`] = time));
    } else if (kind === 'shared') {
      patch(data, { shared: time });
    } else if (kind === 'inPlace') {
      data.get().list.push(time);
      data.set(data.get());
      due.items.add(time);
    } else if (kind === 'put') {
      cards.put({ key: time + 2 });
      due.cards.set(time + 2, {});
    } else if (kind === 'edit') {
      const key = anyOf(cards.keys.get());
      patch(cards.item(key), { [`d${me}`]: (due.cards.get(key)[`d${me}`] = time) });
    } else if (kind === 'move') {
      const card = anyOf(cards.get());
      cards.update((all) => [card, ...all.filter((other) => other !== card)]);
    } else if (kind === 'reshape') {
      patch(data, { odd: anyOf([[time], [{ time }, [1]], { [me]: [time] }, new Set([time]), 1n]) });
    } else if (kind === 'hear') {
      Y.applyUpdate(doc, Y.encodeStateAsUpdate(new Y.Doc()));
    } else if (inbox.length) {
      Y.applyUpdate(doc, pick % 5 ? inbox.splice(pick % inbox.length, 1)[0] : anyOf(inbox));
    }
  });
  return due;
}

function check(flavours, verify) {
  const scenario = fc.property(
    flavours,
    fc.array(step, { minLength: 10, maxLength: 80, size: 'max' }),
    (starts, steps) => {
      const devices = starts.map(createDevice);
      const due = play(devices, steps);
      const late = createDevice('late');
      meet(...devices);
      meet(...devices, late);
      for (const { store } of devices) expect(store.get()).toEqual(late.store.get());
      expect(starts).toContain(late.data.get().flavour);
      verify(late, due);
    },
  );
  fc.assert(scenario, { seed: 6, numRuns: soak(15, 100), endOnFailure: true });
}

test('devices that start from one value converge, and every edit survives exactly once', () => {
  check(fc.array(fc.constant('same'), { minLength: 2, maxLength: 5 }), ({ cards, data }, due) => {
    expect(data.get().list.toSorted()).toEqual([...due.items].sort());
    expect(data.get().own).toEqual(due.own);
    expect(new Map(cards.get().map(({ key, ...rest }) => [key, rest]))).toEqual(due.cards);
  });
});

test('devices that start from different values converge, and lose nothing that was added', () => {
  check(fc.array(fc.nat(2), { minLength: 2, maxLength: 5 }), ({ cards, data }, due) => {
    expect(data.get().list).toEqual(expect.arrayContaining([...due.items]));
    expect(Object.keys(data.get().own).sort()).toEqual(Object.keys(due.own).sort());
    expect(new Set(cards.keys.get())).toEqual(new Set(due.cards.keys()));
  });
});
