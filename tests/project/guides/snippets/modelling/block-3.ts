import { createStore, reducers } from '@crosstore/core';
import { draft } from '@crosstore/core/draft';

const board = createStore({ todo: ['Plan', 'Build'], done: [] as string[] });
const { finish } = reducers(board, {
  add: (state, task: string) => ({ ...state, todo: [...state.todo, task] }),
  finish: draft((state, index: number) => {
    state.done.push(...state.todo.splice(index, 1));
  }),
});

finish(0);
console.log(board.get().done.join()); // Plan
