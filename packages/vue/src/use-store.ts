import type { Readable, Subscribable } from '@crosstore/core';
import {
  createSelection,
  currentScope,
  isWritable,
  readRendered,
  toReadable,
  type Equals,
  type Selector,
  type Settable,
  type Snapshot,
} from '@crosstore/core/adapter';
import {
  customRef,
  effect,
  onMounted,
  onScopeDispose,
  toRaw,
  toValue,
  type MaybeRefOrGetter,
  type ShallowRef,
} from 'vue';
import { injectReadListener, isHydrating, isServer } from './rendering';

/**
 * Returns a shallow ref of the store's value, or of what `selector` picks from it. With a writable
 * store and no selector it can be assigned, and so works with `v-model`. `equals` compares
 * selections, and is `shallowEqual` unless given. It unsubscribes with the current effect scope.
 *
 * @example
 * const query = useStore(queryStore); // <input v-model="query">
 * const text = useStore(todos, (all) => all[props.id].text);
 */
export function useStore<T>(
  store: MaybeRefOrGetter<Settable<T>>,
  selector?: undefined,
  equals?: Equals<T>,
): ShallowRef<T>;
export function useStore<T>(
  store: MaybeRefOrGetter<Subscribable<T>>,
  selector?: undefined,
  equals?: Equals<T>,
): Readonly<ShallowRef<T>>;
export function useStore<T, S>(
  store: MaybeRefOrGetter<Subscribable<T>>,
  selector: Selector<T, S>,
  equals?: Equals<S>,
): Readonly<ShallowRef<S>>;
export function useStore<T, S>(
  store: MaybeRefOrGetter<Subscribable<T>>,
  selector?: Selector<T, S>,
  equals?: Equals<S>,
): Readonly<ShallowRef<S>> {
  const select = createSelection<S>();
  const currentStore = (): Subscribable<T> => toRaw(toValue(store));
  const scope = currentScope();
  let isWatching = !isServer();
  const onServerRead = isWatching ? undefined : injectReadListener();
  let hydrating = isHydrating();
  let target: Subscribable<T>;
  let source: Readable<T>;
  /** The selector waits for the first read, as it may use what `setup` declares later. */
  let wasRead = false;
  let snapshot: Snapshot<S> | undefined;
  let trigger: () => void;

  // A ref that outlives its component serves every request, so on a server it remembers nothing.
  const isFollowing = (): boolean => isWatching && currentScope() === scope;
  const readOnce = (): Snapshot<S> =>
    createSelection<S>()(toReadable(currentStore()), selector, equals);

  // Of many components that select from one store, few change. Vue hears only of those.
  const refresh = (): void => {
    const before = snapshot;
    snapshot = undefined;
    if (isFollowing()) update();
    if (snapshot !== before) trigger();
  };
  const follow = select.watch(refresh);
  onScopeDispose(() => {
    // A handler that awaits may use the ref after its component has gone.
    isWatching = false;
    follow();
  }, true);

  const selectAndFollow = (): void => {
    snapshot = select(source, selector, equals);
    if (follow(source)) selectAndFollow();
  };
  // An effect, so that the refs and props that are read here call `refresh` too.
  const update = effect(
    () => {
      if (!isWatching) return;
      const next = currentStore();
      if (!source || next !== target) {
        follow((source = toReadable(next)));
        target = next;
      }
      if (!wasRead) return;
      if (hydrating) snapshot = readRendered(() => select(source, selector, equals));
      else selectAndFollow();
    },
    { scheduler: refresh },
  );
  if (hydrating) {
    onMounted(() => {
      hydrating = false;
      refresh();
    });
  }

  const read = (): Snapshot<S> => {
    if (!isFollowing()) return readOnce();
    wasRead = true;
    if (!snapshot) update();
    return snapshot!;
  };

  const ref = customRef<S>((track, triggerReaders) => {
    trigger = triggerReaders;
    return {
      get() {
        track();
        onServerRead?.(currentStore(), () => readOnce().get());
        return read().get();
      },
      set(value) {
        const writable = currentStore();
        if (selector || !isWritable(writable)) {
          throw new TypeError('Crosstore: this ref is read-only. Write to the store behind it.');
        }
        const before = read();
        try {
          writable.set(value as unknown as T);
        } finally {
          // Inside a batch the notification comes later, but the ref must read what was just written.
          refresh();
          // After a refused write, an input shows a value that the store does not have.
          if (read() === before && value !== before.get()) trigger();
        }
      },
    };
  });
  // With this flag, `watch` fires for a Map or an instance that was edited in place.
  return Object.assign(ref, { __v_isShallow: true });
}
