import { computed, signal } from '@preact/signals-core';

export { batch, computed as track, effect as autorun } from '@preact/signals-core';
export const store = (value) => signal(value);
export const read = (source) => source.value;
export const write = (target, value) => (target.value = value);
export const subscribe = (source, run) => source.subscribe(run);
export const unsubscribe = (stop) => stop();
export const select = (source, selector, run) =>
  computed(() => selector(source.value)).subscribe(run);
