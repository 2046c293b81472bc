import { computed, liveQuery, reducers } from '@crosstore/core';
import { todos, type Todo } from './todos';

const SAMPLE_COUNT = 10_000;
const PREFIX = 'sample-';
const CHORES = ['Water plant', 'Answer letter', 'Shelve book', 'Label box', 'Sort photo'];

const samples = liveQuery(todos, { where: isSample });
export const hasSamples = computed(() => samples.size.get() > 0);

/** Loads the sample rows below the user's own, or takes them away again. */
export const { toggleSamples } = reducers(todos, {
  toggleSamples(all) {
    if (hasSamples.get()) return all.filter((todo) => !isSample(todo));
    const taken = new Set(todos.keys.get());
    const rows = Array.from({ length: SAMPLE_COUNT }, (_, index) => sample(index + 1));
    return [...all, ...rows.filter(({ id }) => !taken.has(id))];
  },
});

function sample(number: number): Todo {
  const text = `${CHORES[number % CHORES.length]} ${number}`;
  return { id: PREFIX + number, text, done: number % 4 === 0, addedAt: 0 };
}

/** A row that the user has rewritten is their own. */
function isSample({ id, text }: Todo): boolean {
  return id.startsWith(PREFIX) && text === sample(Number(id.slice(PREFIX.length))).text;
}
