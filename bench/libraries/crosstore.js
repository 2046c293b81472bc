import { computed, createStore } from '@crosstore/core';

export { autorun, batch, computed as track } from '@crosstore/core';
export const store = (value) => createStore(value);
export const read = (source) => source.get();
export const write = (target, value) => target.set(value);
export const subscribe = (source, run) => source.subscribe(run);
export const unsubscribe = (stop) => stop();
export const select = (source, selector, run) =>
  computed(() => selector(source.get())).subscribe(run);
