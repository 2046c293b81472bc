import { requireWritableNode } from '../../runtime/store/handle';
import type { Writable } from '../../runtime/store/types';
import { createView } from './view';

/** `T`, less the `readonly` of an array such as a collection's. */
export type Mutable<T> = T extends readonly unknown[] ? { -readonly [Key in keyof T]: T[Key] } : T;

const views = /* @__PURE__ */ new WeakMap<object, object>();

/**
 * A deep view of the store's value, to read and assign like a plain object. A read inside `computed`
 * or `autorun` tracks only that path. Each assignment, `push` or `sort` is one immutable update.
 *
 * @example
 * const state = mutable(profile);
 * state.user.tags.push('new');
 */
export function mutable<T extends object>(store: Writable<T>): Mutable<T>;
/** While the store holds no object, each key reads as `undefined`, and a write throws. */
export function mutable<T extends object | null | undefined>(
  store: Writable<T>,
): Partial<Mutable<NonNullable<T>>>;
export function mutable(store: Writable<unknown>): object {
  requireWritableNode(store, 'mutable');
  let view = views.get(store);
  if (!view) {
    [view] = createView({ store: () => store, set: (value) => store.set(value) });
    views.set(store, view);
  }
  return view;
}
