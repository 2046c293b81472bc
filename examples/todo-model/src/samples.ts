import { computed, reducers } from '@crosstore/core';
import { todos, type Todo } from './todos';

const SAMPLE_COUNT = 10_000;
const CHORES = ['Water plant', 'Answer letter', 'Shelve book', 'Label box', 'Sort photo'];

export const hasSamples = computed(() => todos.keys.get().some(isSample));

/** Loads the sample rows below the user's own, or takes them away again. */
export const { toggleSamples } = reducers(todos, {
  toggleSamples: (all) =>
    hasSamples.get()
      ? all.filter((todo) => !isSample(todo.id))
      : [...all, ...Array.from({ length: SAMPLE_COUNT }, (_, index) => sample(index + 1))],
});

function sample(number: number): Todo {
  const text = `${CHORES[number % CHORES.length]} ${number}`;
  return { id: `sample-${number}`, text, done: number % 4 === 0, addedAt: 0 };
}

function isSample(id: string): boolean {
  return id.startsWith('sample-');
}
