import { watchProblems } from '@crosstore/adapter-suite';
import { batch, computed, createStore, opaque } from '@crosstore/core';
import { fromVue } from '@crosstore/vue';
import { expect, onTestFinished, test, vi } from 'vitest';
import { effectScope, isProxy, markRaw, nextTick, reactive, ref, shallowRef } from 'vue';

const problems = watchProblems();

function record(store) {
  const seen = [];
  onTestFinished(store.subscribe((value) => seen.push(value)));
  return seen;
}

const createState = () =>
  reactive({
    lines: [
      { id: 1, tags: ['tea'] },
      { id: 2, tags: ['jam'] },
    ],
    owner: { name: 'Ada' },
  });

test.each([
  ['with a subscriber', record],
  ['with none', () => {}],
])('%s, it is current at once, and unchanged parts keep their identity', (_, subscribe) => {
  const state = createState();
  const store = fromVue(() => state);
  const tags = computed(() => store.get().lines[0].tags);
  subscribe(tags);
  const first = store.get();
  expect(store.get()).toBe(first);

  state.lines[0].tags.push('green');
  expect(tags.get()).toEqual(['tea', 'green']);
  expect(first.lines[0].tags).toEqual(['tea']);
  expect(store.get().owner).toBe(first.owner);

  state.lines.shift();
  expect(store.get().lines).toHaveLength(1);
  expect(store.get().lines[0]).toBe(first.lines[1]);

  const last = store.get();
  state.owner = { name: 'Ada' };
  expect(store.get()).toBe(last);
});

test('subscribers hear of several writes once, and never of half a sort', async () => {
  const numbers = reactive([3, 1, 2]);
  const seen = record(fromVue(() => numbers));
  numbers.sort();
  numbers.push(4);
  await nextTick();
  batch(() => numbers.reverse());
  expect(seen).toEqual([
    [3, 1, 2],
    [1, 2, 3, 4],
    [4, 3, 2, 1],
  ]);
});

test('a getter that builds fresh objects notifies only of new content', async () => {
  const [low, count] = [ref(1), ref(0)];
  const seen = record(fromVue(() => ({ low, isEmpty: !count.value })));
  for (const step of [() => count.value++, () => count.value++, () => low.value++]) {
    step();
    await nextTick();
  }
  expect(seen).toEqual([
    { low: 1, isEmpty: true },
    { low: 1, isEmpty: false },
    { low: 2, isEmpty: false },
  ]);
});

test('Maps, Sets, Dates and instances are copied, and followed', () => {
  class Point {
    x = 1;
  }
  const state = reactive({
    map: new Map([['a', { n: 1 }]]),
    set: new Set([{ n: 1 }]),
    at: new Date(5),
    point: new Point(),
  });
  const store = fromVue(() => state);
  record(store);
  state.map.get('a').n++;
  expect(store.get().map).toEqual(new Map([['a', { n: 2 }]]));
  state.set.forEach((member) => member.n++);
  expect(store.get().set).toEqual(new Set([{ n: 2 }]));
  state.point.x++;
  expect(store.get().point).toStrictEqual(Object.assign(new Point(), { x: 2 }));
  // It refuses a proxy at any depth.
  expect(structuredClone(store.get()).at.getTime()).toBe(5);
});

test('editing what was read leaves the state alone, also under a shallow ref', () => {
  const state = shallowRef({ tags: ['tea'], at: new Date(5) });
  const { tags, at } = fromVue(() => state.value).get();
  tags.push('jam');
  at.setTime(6);
  expect(state.value).toEqual({ tags: ['tea'], at: new Date(5) });
});

test('live objects are shared, and cycles and odd keys are kept', () => {
  const [raw, socket] = [markRaw({}), opaque({})];
  const state = reactive({
    raw,
    socket,
    self: undefined,
    data: JSON.parse('{"__proto__":{"a":1}}'),
  });
  state.self = state;
  const store = fromVue(() => state);
  const value = store.get();
  expect([value.raw === raw, value.socket === socket, value.self === value]).toEqual([
    true,
    true,
    true,
  ]);
  expect([isProxy(value), Object.keys(value.data), value.data.a]).toEqual([
    false,
    ['__proto__'],
    undefined,
  ]);
});

test('it outlives the component that subscribed first, and lets go with the last subscriber', async () => {
  const count = ref(0);
  const getter = vi.fn(() => count.value);
  const store = fromVue(getter);
  const [component, seen] = [effectScope(), []];
  const stop = component.run(() => store.subscribe((value) => seen.push(value)));
  component.stop();
  count.value++;
  await nextTick();
  stop();
  count.value++;
  await nextTick();
  expect([seen, getter.mock.calls.length, store.get()]).toEqual([[0, 1], 2, 2]);
});

test('it follows a store that the getter reads, and recovers from a failure', async () => {
  const [key, state] = [createStore('a'), reactive({ a: { n: 1 }, b: undefined })];
  const seen = record(fromVue(() => state[key.get()].n));
  key.set('b');
  state.b = { n: 2 };
  await nextTick();
  expect(seen).toEqual([1, 2]);
  expect(problems.splice(0)).toEqual([expect.stringContaining('undefined')]);
});

test('state in place of a getter gets a clear error', () => {
  expect(() => fromVue(createState())).toThrow('needs a function');
});
