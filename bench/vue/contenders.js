// Each takes the rows, and returns a composable that gives the ref of one and `edit(row)`, which
// replaces the row that has the same id. An id is also the row's index.
import { collection, createStore, field } from '@crosstore/core';
import { useStore } from '@crosstore/vue';
import { useStore as useNanoStore } from '@nanostores/vue';
import { atom, computed as nanoComputed } from 'nanostores';
import { createPinia, defineStore } from 'pinia';
import { computed } from 'vue';

export const contenders = {
  'Crosstore, collection'(rows) {
    const list = collection(rows, { key: (row) => row.id });
    return { useRow: (id) => useStore(list.item(id)), edit: list.put };
  },

  'Crosstore, field over an array'(rows) {
    const list = createStore(rows);
    return {
      useRow: (id) => useStore(field(list, id)),
      edit: (row) => field(list, row.id).set(row),
    };
  },

  'Crosstore, selectors'(rows) {
    const list = createStore(rows);
    return {
      useRow: (id) => useStore(list, (all) => all[id]),
      edit: (row) => list.update((all) => all.with(row.id, row)),
    };
  },

  Pinia(rows) {
    const list = defineStore('list', { state: () => ({ rows: [...rows] }) })(createPinia());
    return {
      useRow: (id) => computed(() => list.rows[id]),
      edit: (row) => (list.rows[row.id] = row),
    };
  },

  'Nano Stores, a computed store per row'(rows) {
    const list = atom(rows);
    return {
      useRow: (id) => useNanoStore(nanoComputed(list, (all) => all[id])),
      edit: (row) => list.set(list.get().with(row.id, row)),
    };
  },

  'Nano Stores, an atom per row'(rows) {
    const atoms = rows.map((row) => atom(row));
    return { useRow: (id) => useNanoStore(atoms[id]), edit: (row) => atoms[row.id].set(row) };
  },
};
