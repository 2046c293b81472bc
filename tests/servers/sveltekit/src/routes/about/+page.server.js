import { greeting, visitor } from '$lib/stores.js';

export function load() {
  visitor.update((name) => name.toUpperCase());
  return { onServer: greeting.get() };
}
