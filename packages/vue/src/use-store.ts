import type { Readable, Subscribable } from '@crosstore/core';
import {
  currentScope,
  isWritable,
  readRendered,
  Selection,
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
  const selection = new Selection<S>();
  /** The scope that it follows the store in. On a server a ref may serve every request, so none. */
  let scope = !isServer() && currentScope();
  const onServerRead = scope === false ? injectReadListener() : undefined;
  let hydrating = isHydrating();
  let target: Subscribable<T>;
  let source: Readable<T>;
  /** The selector waits for the first read, as it may use what `setup` declares later. */
  let wasRead = false;
  let snapshot: Snapshot<S> | undefined;
  let trigger: () => void;

  // Of many components that select from one store, few change. Vue hears only of those.
  const refresh = (selection.update = (): void => {
    const before = snapshot;
    snapshot = undefined;
    if (scope === currentScope()) selecting.run();
    if (snapshot !== before) trigger();
  });
  onScopeDispose(() => {
    // A handler that awaits may use the ref after its component has gone.
    scope = false;
    selection.follow();
  }, true);

  // An effect, so that the refs and props that are read here call `refresh` too.
  const selecting = effect(
    () => {
      if (scope === false) return;
      const next = unwrap(store);
      if (!source || next !== target) {
        selection.follow((source = toReadable(next)));
        target = next;
      }
      if (!wasRead) return;
      if (hydrating) snapshot = readRendered(() => selection.select(source, selector, equals));
      else {
        do snapshot = selection.select(source, selector, equals);
        while (selection.follow(source));
      }
    },
    { scheduler: refresh },
  ).effect;
  if (hydrating) {
    onMounted(() => {
      hydrating = false;
      refresh();
    });
  }

  const read = (): Snapshot<S> => {
    if (scope !== currentScope())
      return new Selection<S>().select(toReadable(unwrap(store)), selector, equals);
    wasRead = true;
    if (!snapshot) selecting.run();
    return snapshot!;
  };

  const ref = customRef<S>((track, triggerReaders) => {
    trigger = triggerReaders;
    return {
      get() {
        track();
        onServerRead?.(unwrap(store), () => read().get());
        return read().get();
      },
      set(value) {
        const writable = unwrap(store);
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

function unwrap<T>(store: MaybeRefOrGetter<T>): T {
  return toRaw(toValue(store));
}
