import { atom, computed } from 'nanostores';

export { batch, computed as derive } from 'nanostores';
export const store = (value) => atom(value);
export const read = (source) => source.get();
export const write = (target, value) => target.set(value);
export const subscribe = (source, run) => source.subscribe(run);
export const unsubscribe = (stop) => stop();
export const select = (source, selector, run) => computed(source, selector).subscribe(run);
