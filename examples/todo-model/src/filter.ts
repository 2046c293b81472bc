import { computed, createStore, liveQuery } from '@crosstore/core';
import { bindUrl } from '@crosstore/core/url';
import { todos } from './todos';

export const filters = ['All', 'Active', 'Done'] as const;
export type Filter = (typeof filters)[number];

export const filter = createStore<Filter>('All', { name: 'filter' });
// In the URL, each tab has a filter of its own, and Back returns to the one before.
bindUrl(filter, 'show', {
  history: 'push',
  parse: (text) => filters.find((name) => name === text),
});

/** They change, and the list renders, only when a row comes, goes or moves. */
export const visibleIds = liveQuery(todos, {
  where: (todo) => filter.get() === 'All' || todo.done === (filter.get() === 'Done'),
}).keys;

/** What to say when the filter leaves no row. */
export const emptyMessage = computed(() => {
  if (!todos.size.get()) return 'Nothing to do yet. Add your first todo above.';
  return filter.get() === 'Done' ? 'Nothing is done yet.' : 'All done.';
});
