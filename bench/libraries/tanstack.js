// Atoms are the lighter of TanStack Store's two APIs: its `Store` class wraps one.
import { createAtom } from '@tanstack/store';

export { batch, createAtom as track } from '@tanstack/store';
export const store = (value) => createAtom(value);
export const read = (source) => source.get();
export const write = (target, value) => target.set(value);
export const subscribe = (source, run) => source.subscribe(run);
export const unsubscribe = (subscription) => subscription.unsubscribe();
export const select = (source, selector, run) =>
  createAtom(() => selector(source.get())).subscribe(run);
// It exports no effect. The nearest thing is a computed atom with a subscriber.
const ignore = () => {};
export const autorun = (effect) => createAtom(effect).subscribe(ignore);
