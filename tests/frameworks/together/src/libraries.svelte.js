// How each library owns a cart, and how each follows one.
// `own` returns the store and the action to provide, and a way to look at the library's own state.
// `follow` calls `see` through the library's own reactivity, and returns the function that stops.
import { computed, createStore, fromExternal, toObservable } from '@crosstore/core';
import { useDeepStore } from '@crosstore/solid';
import { fromVue, useStore } from '@crosstore/vue';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { createPinia, defineStore, disposePinia } from 'pinia';
import { BehaviorSubject, from } from 'rxjs';
import { createComputed, createEffect, createRoot } from 'solid-js';
import { createStore as createSolidStore, produce } from 'solid-js/store';
import { fromStore, toStore } from 'svelte/store';
import { effectScope, reactive, watchEffect } from 'vue';
import { createStore as createZustandStore } from 'zustand/vanilla';

function addTo(lines, id) {
  const line = lines.find((line) => line.id === id);
  if (line) line.quantity++;
  else lines.push({ id, quantity: 1 });
}

const withAdded = (lines, id) =>
  lines.some((line) => line.id === id)
    ? lines.map((line) => (line.id === id ? { id, quantity: line.quantity + 1 } : line))
    : [...lines, { id, quantity: 1 }];

const slice = createSlice({
  name: 'lines',
  initialState: [],
  reducers: {
    added: (lines, { payload }) => addTo(lines, payload),
    received: (_, { payload }) => payload,
  },
});

export const libraries = {
  Zustand: {
    own() {
      const zustand = createZustandStore((set) => ({
        lines: [],
        add: (id) => set(({ lines }) => ({ lines: withAdded(lines, id) })),
      }));
      const state = fromExternal(zustand);
      const store = computed(() => state.get().lines);
      return { store, add: zustand.getState().add, peek: () => zustand.getState().lines };
    },
    follow(cart, see) {
      const zustand = createZustandStore(() => ({ lines: [] }));
      zustand.subscribe(({ lines }) => see(lines));
      return cart.subscribe((lines) => zustand.setState({ lines }));
    },
  },

  'Redux Toolkit': {
    own() {
      const redux = configureStore({ reducer: { lines: slice.reducer } });
      const state = fromExternal(redux);
      const add = (id) => redux.dispatch(slice.actions.added(id));
      return { store: computed(() => state.get().lines), add, peek: () => redux.getState().lines };
    },
    follow(cart, see) {
      const redux = configureStore({ reducer: { lines: slice.reducer } });
      redux.subscribe(() => see(redux.getState().lines));
      return cart.subscribe((lines) => redux.dispatch(slice.actions.received(lines)));
    },
  },

  Pinia: {
    own() {
      const cart = defineStore('cart', {
        state: () => ({ lines: [] }),
        actions: {
          add(id) {
            addTo(this.lines, id);
          },
        },
      })(createPinia());
      return { store: fromVue(() => cart.lines), add: cart.add, peek: () => cart.lines };
    },
    follow(cart, see) {
      const pinia = createPinia();
      const badge = defineStore('badge', () => ({ lines: useStore(cart) }))(pinia);
      watchEffect(() => see(badge.lines));
      return () => disposePinia(pinia);
    },
  },

  "Vue's reactive": {
    own() {
      const lines = reactive([]);
      return { store: fromVue(() => lines), add: (id) => addTo(lines, id), peek: () => lines };
    },
    follow(cart, see) {
      const scope = effectScope();
      scope.run(() => {
        const state = reactive({ lines: useStore(cart) });
        watchEffect(() => see(state.lines));
      });
      return () => scope.stop();
    },
  },

  'Svelte runes': {
    own() {
      const lines = $state([]);
      const store = fromExternal(toStore(() => $state.snapshot(lines)));
      return { store, add: (id) => addTo(lines, id), peek: () => lines };
    },
    follow(cart, see) {
      const lines = fromStore(cart);
      return $effect.root(() => {
        $effect(() => void see(lines.current));
      });
    },
  },

  'a Solid store': {
    own() {
      const [lines, setLines] = createSolidStore([]);
      const store = createStore([]);
      createRoot(() => createComputed(() => store.set(lines.map((line) => ({ ...line })))));
      return { store, add: (id) => setLines(produce((all) => addTo(all, id))), peek: () => lines };
    },
    follow: (cart, see) =>
      createRoot((dispose) => {
        const lines = useDeepStore(cart);
        createEffect(() => see(lines));
        return dispose;
      }),
  },

  'an RxJS subject': {
    own() {
      const lines = new BehaviorSubject([]);
      const add = (id) => lines.next(withAdded(lines.value, id));
      return { store: fromExternal(lines), add, peek: () => lines.value };
    },
    follow(cart, see) {
      const subscription = from(toObservable(cart)).subscribe(see);
      return () => subscription.unsubscribe();
    },
  },
};
