import { untrack, type Subscribable } from '@crosstore/core';
import {
  createSelection,
  currentScope,
  isWritable,
  readRendered,
  recheckAfterBatch,
  toReadable,
  versionOf,
  type Equals,
  type Selector,
  type Settable,
  type Snapshot,
} from '@crosstore/core/adapter';
import {
  computed,
  customRef,
  onMounted,
  onScopeDispose,
  shallowRef,
  toRaw,
  toValue,
  triggerRef,
  watch,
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
  const target = computed(() => toRaw(toValue(store)));
  const source = computed(() => toReadable(target.value));
  let isWatching = !isServer();
  const onServerRead = isWatching ? undefined : injectReadListener();
  // A handler that awaits may use the ref after its component has gone.
  onScopeDispose(() => (isWatching = false), true);
  const scope = currentScope();
  // A ref that outlives its component serves every request, so on a server it remembers nothing.
  const isFollowing = (): boolean => isWatching && currentScope() === scope;
  const read = (): Snapshot<S> =>
    untrack(() =>
      (isFollowing() ? select : createSelection<S>())(
        isWatching ? source.value : toReadable(target.value),
        selector,
        equals,
      ),
    );

  // This ref also carries the news that the store changed.
  const hydrating = shallowRef(isHydrating());
  const refresh = (): void => triggerRef(hydrating);
  if (hydrating.value) onMounted(() => (hydrating.value = false));

  // Lazy: the selector of a row that its parent is about to remove does not run again.
  const snapshot = computed(() => {
    recheckAfterBatch(source.value, refresh);
    return hydrating.value ? readRendered(read) : read();
  });

  if (isWatching) {
    watch(source, (readable, _, onCleanup) => onCleanup(versionOf(readable).subscribe(refresh)), {
      immediate: true,
      flush: 'sync',
    });
  }

  const ref = customRef<S>((track, trigger) => ({
    get() {
      track();
      onServerRead?.(target.value, () => read().get());
      return (isFollowing() ? snapshot.value : read()).get();
    },
    set(value) {
      if (selector || !isWritable(target.value)) {
        throw new TypeError('Crosstore: this ref is read-only. Write to the store behind it.');
      }
      const before = read();
      try {
        target.value.set(value as unknown as T);
      } finally {
        // Inside a batch the notification comes later, but the ref must read what was just written.
        refresh();
        // After a refused write, an input shows a value that the store does not have.
        if (read() === before && value !== before.get()) trigger();
      }
    },
  }));
  // With this flag, `watch` fires for a Map or an instance that was edited in place.
  return Object.assign(ref, { __v_isShallow: true });
}
