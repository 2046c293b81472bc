import type { Readable } from '../src/index';

/** Subscribes for good, and returns the array that fills with each value, the first included. */
export function record<T>(store: Readable<T>): T[] {
  const values: T[] = [];
  store.subscribe((value) => values.push(value));
  return values;
}
