import { collection, computed, liveQuery, patch, reducers } from '@crosstore/core';
import { persist } from '@crosstore/core/persist';

export interface Todo {
  id: string;
  text: string;
  done: boolean;
  addedAt: number;
}

/** Newest first. A row subscribes to `todos.item(id)`, so it hears of no other row. */
export const todos = collection<Todo, string>([], {
  name: 'todos',
  key: (todo) => todo.id,
  compare: (a, b) => b.addedAt - a.addedAt,
});

// The pause spares a long list from being saved on every click. Leaving the page saves at once.
const saved = persist(todos, { key: 'todos', debounce: 300 });

/** Empty while all is well. Each change tries the storage again. */
export const storageWarning = computed(() =>
  saved.status.get() === 'error'
    ? 'This browser could not save or load your todos. Its storage may be full or blocked.'
    : '',
);

export const doneCount = liveQuery(todos, { where: (todo) => todo.done }).size;

export const progress = computed(() => {
  const [done, all] = [doneCount.get(), todos.size.get()];
  return all ? `${done.toLocaleString('en')} of ${all.toLocaleString('en')} done` : 'A clean slate';
});

export function addTodo(input: string): void {
  const text = input.trim();
  if (text) todos.put({ id: crypto.randomUUID(), text, done: false, addedAt: Date.now() });
}

/** An open editor's text, and what that was when it opened. */
export interface Draft {
  text: string;
  original: string;
}

export function draftOf(text: string): Draft {
  return { text, original: text };
}

/** Blank or unchanged text saves nothing. Another tab may have renamed or removed the todo meanwhile. */
export function renameTodo(id: string, draft: Draft): void {
  const text = draft.text.trim();
  const todo = todos.item(id);
  if (text && text !== draft.original && todo.get()) patch(todo, { text });
}

export function toggleTodo(id: string): void {
  patch(todos.item(id), ({ done }) => ({ done: !done }));
}

export const removeTodo = todos.remove;

export const { clearDone } = reducers(todos, {
  clearDone: (all) => all.filter((todo) => !todo.done),
});
