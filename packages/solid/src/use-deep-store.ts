import type { Subscribable } from '@crosstore/core';
import { createDeepView, toReadable, type Markers } from '@crosstore/core/adapter';
import { $PROXY, $TRACK, createMemo, createSignal, untrack } from 'solid-js';
import { awaitHydration, isServer, TRIGGER } from './rendering';
import { useStore } from './use-store';

/** `T`, with nothing in it that can be assigned. */
export type DeepReadonly<T> = T extends Date | ((...args: never) => unknown)
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Key, DeepReadonly<Value>>
    : T extends ReadonlySet<infer Member>
      ? ReadonlySet<DeepReadonly<Member>>
      : { readonly [Key in keyof T]: DeepReadonly<T[Key]> };

/**
 * Returns a read-only deep view of the store's value, to read like a Solid store: each computation
 * depends only on the paths that it reads. It unsubscribes with the current owner.
 *
 * @example
 * const state = useDeepStore(board);
 * <For each={state.cards}>{(card) => <li>{card.title}</li>}</For>;
 */
export function useDeepStore<T extends object>(store: Subscribable<T>): DeepReadonly<T>;
/** While the store holds no object, each key reads as `undefined`. */
export function useDeepStore<T extends object | null | undefined>(
  store: Subscribable<T>,
): Partial<DeepReadonly<NonNullable<T>>>;
export function useDeepStore(store: Subscribable<unknown>): unknown {
  const source = toReadable(store);
  let hydrating = awaitHydration(() => (hydrating = false));
  const markers: Markers = {
    // `<For>` reads the items untracked, having read this key.
    [$TRACK]: (view) => void (Array.isArray(view) && [...view]),
    // Without it, props that are spread from a view would be copied once.
    [$PROXY]: (view) => view,
  };
  const { view, refresh } = createDeepView({
    store: () => source,
    isHydrating: () => hydrating,
    createSignal: isServer() ? undefined : () => createSignal(undefined, TRIGGER),
    markers,
  });

  // Triggered from inside a memo, all the signals become part of one update.
  const value = useStore(source, undefined, () => false);
  createMemo(() => {
    value();
    untrack(refresh);
  });
  return view;
}
