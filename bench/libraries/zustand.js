import { createStore } from 'zustand/vanilla';

export const store = (value) => createStore(() => value);
export const read = (source) => source.getState();
export const write = (target, value) => target.setState(value, true);
export const subscribe = (source, run) => source.subscribe(run);
export const unsubscribe = (stop) => stop();

// What its React hook and its `subscribeWithSelector` middleware both do.
export function select(source, selector, run) {
  let selected = selector(source.getState());
  return source.subscribe((state) => {
    const next = selector(state);
    if (!Object.is(next, selected)) run((selected = next));
  });
}
