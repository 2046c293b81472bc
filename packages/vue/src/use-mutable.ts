import type { Mutable } from '@crosstore/core';
import {
  createDeepView,
  isWritable,
  toReadable,
  versionOf,
  type Markers,
  type Settable,
} from '@crosstore/core/adapter';
import {
  computed,
  onMounted,
  shallowRef,
  toRaw,
  toValue,
  triggerRef,
  watch,
  type MaybeRefOrGetter,
} from 'vue';
import { injectReadListener, isHydrating, isServer } from './rendering';

/**
 * How Vue is to treat a view. Shallow and skipped: it must not wrap one, or its data, in a proxy of
 * its own. A deep `watch` asks for `__v_skip` and goes no further, so that read tracks all within.
 */
const MARKERS: Markers = {
  __v_isReactive: () => true,
  __v_isShallow: () => true,
  __v_skip: (_, plain) => !!plain(),
  // `v-for` takes its items from the raw array, and they must be views.
  __v_raw: (view, plain) => (Array.isArray(view) ? undefined : plain()),
};

/**
 * Returns a deep view of the store's value, to use like `reactive`. Each assignment, `push` or
 * `sort` is one immutable write. It unsubscribes with the current effect scope.
 *
 * @example
 * const form = useMutable(formStore); // <input v-model="form.address.city">
 */
export function useMutable<T extends object>(store: MaybeRefOrGetter<Settable<T>>): Mutable<T>;
/** While the store holds no object, each key reads as `undefined`, and a write throws. */
export function useMutable<T extends object | null | undefined>(
  store: MaybeRefOrGetter<Settable<T>>,
): Partial<Mutable<NonNullable<T>>>;
export function useMutable(store: MaybeRefOrGetter<Settable<unknown>>): unknown {
  const target = computed(() => toRaw(toValue(store)));
  const source = computed(() => toReadable(target.value));
  let hydrating = isHydrating();
  const onServer = isServer();
  const onServerRead = onServer ? injectReadListener() : undefined;

  const { view, refresh } = createDeepView({
    store() {
      onServerRead?.(target.value);
      return source.value;
    },
    set(value) {
      if (!isWritable(target.value)) {
        throw new TypeError('Crosstore: this store is read-only. Write to the store behind it.');
      }
      target.value.set(value);
    },
    isHydrating: () => hydrating,
    createSignal: onServer ? undefined : createSignal,
    markers: MARKERS,
  });

  if (hydrating) {
    onMounted(() => {
      hydrating = false;
      refresh();
    });
  }
  if (!onServer) {
    watch(source, (readable, _, onCleanup) => onCleanup(versionOf(readable).subscribe(refresh)), {
      immediate: true,
      flush: 'sync',
    });
  }
  return view;
}

function createSignal(): [track: () => unknown, trigger: () => void] {
  const signal = shallowRef();
  return [() => signal.value, () => triggerRef(signal)];
}
