import { computed, createStore, shallowEqual } from '@crosstore/core';
import { bindUrl } from '@crosstore/core/url';
import { todos } from './todos';

export const filters = ['All', 'Active', 'Done'] as const;
export type Filter = (typeof filters)[number];

export const filter = createStore<Filter>('All', { name: 'filter' });
// In the URL, each tab has a filter of its own.
bindUrl(filter, 'show', { parse: (text) => filters.find((name) => name === text) });

/** With `shallowEqual`, the list renders only when a row comes, goes or moves. */
export const visibleIds = computed(
  () => {
    if (filter.get() === 'All') return todos.keys.get();
    const done = filter.get() === 'Done';
    return todos
      .get()
      .filter((todo) => todo.done === done)
      .map((todo) => todo.id);
  },
  { equals: shallowEqual },
);

/** What to say when the filter leaves no row. */
export const emptyMessage = computed(() => {
  if (!todos.size.get()) return 'Nothing to do yet. Add your first todo above.';
  return filter.get() === 'Done' ? 'Nothing is done yet.' : 'All done.';
});
