import { computed, createStore, type Readable } from '@crosstore/core';

export function text(
  parts: TemplateStringsArray,
  ...stores: Readable<unknown>[]
): Readable<string> {
  return computed(() => String.raw({ raw: parts }, ...stores.map((store) => store.get())));
}

export const user = createStore('Ada');
export const unread = createStore(2);
export const title = text`${user}: ${unread} unread`;
