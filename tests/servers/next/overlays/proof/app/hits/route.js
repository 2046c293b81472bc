import { createStore } from '@crosstore/core';
import { withoutScope } from '@crosstore/core/server';

const hits = createStore(0);

export function POST() {
  withoutScope(() => hits.update((count) => count + 1));
  return new Response(`${withoutScope(hits.get)} ${hits.get()}`);
}
