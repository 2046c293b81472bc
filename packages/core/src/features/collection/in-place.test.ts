import { describe, expect, test } from 'vitest';
import { watchErrors } from '../../../test/errors';
import { record } from '../../../test/record';
import { collection, computed } from '../../index';
import { findNode } from '../../runtime/store/handle';
import { watchChanges } from '../../writes/changes';
import { addStage } from '../../writes/pipeline';

watchErrors();

/** What a reader that compares by identity, as frameworks do, has on screen. */
function screenOf(store, show) {
  const screen = { text: undefined };
  let last;
  store.subscribe((value) => {
    if (value !== last) screen.text = show((last = value));
  });
  return screen;
}

describe.each([
  ['no interceptor', undefined],
  ['an interceptor', (value) => value],
  ['an interceptor that copies', (value) => [...value]],
])('with %s', (_, alter) => {
  function setUp() {
    const todos = collection(
      [1, 2].map((id) => ({ id, meta: { rank: id } })),
      { key: (todo) => todo.id, compare: (a, b) => a.meta.rank - b.meta.rank },
    );
    if (alter) addStage(findNode(todos), { run: ({ value }, next) => next(alter(value)) });
    const metaFromItem = computed(() => todos.item(1).get().meta);
    const metaFromArray = computed(() => todos.get().find((todo) => todo.id === 1).meta);
    const screens = [
      screenOf(todos, (all) => all.find((todo) => todo.id === 1).meta.rank),
      screenOf(todos.item(1), (todo) => todo.meta.rank),
      screenOf(metaFromItem, (meta) => meta.rank),
      screenOf(metaFromArray, (meta) => meta.rank),
    ];
    return { todos, shown: () => [...new Set(screens.map((screen) => screen.text))] };
  }

  const edits = {
    array(todos, rank) {
      todos.get().find((todo) => todo.id === 1).meta.rank = rank;
      todos.set(todos.get());
    },
    item(todos, rank) {
      todos.item(1).get().meta.rank = rank;
      todos.item(1).set(todos.item(1).get());
    },
  };

  test.each([
    ['array', 'array'],
    ['array', 'item'],
    ['item', 'array'],
    ['item', 'item'],
  ])('an edit of the %s, then of the %s, reaches every reader and the order', (first, second) => {
    const { todos, shown } = setUp();
    const keys = record(todos.keys);
    edits[first](todos, 3);
    expect(shown()).toEqual([3]);
    edits[second](todos, 0);
    expect(shown()).toEqual([0]);
    expect(keys.map(String)).toEqual(['1,2', '2,1', '1,2']);
  });

  test('an object that its owner keeps can be edited and written again and again', () => {
    const { todos, shown } = setUp();
    const todo = todos.item(1).get();
    for (const rank of [5, 6, 7]) {
      todo.meta.rank = rank;
      todos.put(todo);
      expect(shown()).toEqual([rank]);
    }
  });

  test('a watcher is told that the old value is gone', () => {
    const { todos } = setUp();
    const seen = [];
    watchChanges(findNode(todos), ([change]) => seen.push(change.inPlace));
    edits.array(todos, 3);
    edits.item(todos, 4);
    todos.remove(2);
    expect(seen).toEqual([true, true, false]);
  });
});

const key = (item) => item.id;

test('an array that its owner keeps can be edited and written again and again', () => {
  const all = [{ id: 1, count: 0 }];
  const todos = collection(all, { key });
  const screen = screenOf(todos.item(1), (todo) => todo.count);
  for (const count of [1, 2, 3]) {
    all[0].count = count;
    todos.set(all);
    expect(screen.text).toBe(count);
  }
});

test('an edit of one item wakes no other', () => {
  const todos = collection([{ id: 1 }, { id: 2 }], { key });
  const other = record(todos.item(2));
  todos.put(Object.assign(todos.item(1).get(), { done: true }));
  addStage(findNode(todos), { run: ({ value }, next) => next(value) });
  todos.put(Object.assign(todos.item(1).get(), { done: false }));
  expect(other).toHaveLength(1);
});

test('an instance keeps its identity, and still notifies', () => {
  const todo = new (class Todo {
    id = 1;
  })();
  const todos = collection([todo], { key });
  const [items, arrays] = [record(todos.item(1)), record(todos)];
  todos.put(todo);
  expect(items.map((item) => item === todo)).toEqual([true, true]);
  expect(new Set(arrays).size).toBe(2);
});

test('a push onto the held array is taken, unless its key is in use', () => {
  const todos = collection([{ id: 1 }], { key });
  const push = (todo) => todos.update((all) => (all.push(todo), all));
  push({ id: 2 });
  expect(() => push({ id: 2 })).toThrow('two items');
  expect([todos.get(), todos.size.get()]).toEqual([[{ id: 1 }, { id: 2 }], 2]);
});
