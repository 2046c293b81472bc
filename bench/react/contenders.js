// Each takes the rows, and returns a hook that reads one and `edit(row)`, which replaces the row
// that has the same id. An id is also the row's index.
import { collection, createStore, field } from '@crosstore/core';
import { useStore } from '@crosstore/react';
import { useStore as useNanoStore } from '@nanostores/react';
import { atom, map } from 'nanostores';
import { useMemo } from 'react';
import { create } from 'zustand';

export const contenders = {
  'Crosstore, collection'(rows) {
    const list = collection(rows, { key: (row) => row.id });
    return { useRow: (id) => useStore(list.item(id)), edit: list.put };
  },

  'Crosstore, field over an array'(rows) {
    const list = createStore(rows);
    return {
      useRow: (id) => useStore(useMemo(() => field(list, id), [id])),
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

  'Zustand, selectors'(rows) {
    const useList = create(() => ({ rows }));
    return {
      useRow: (id) => useList((state) => state.rows[id]),
      edit: (row) => useList.setState((state) => ({ rows: state.rows.with(row.id, row) })),
    };
  },

  'Nano Stores, map with keys'(rows) {
    const list = map({ ...rows });
    return {
      useRow: (id) => useNanoStore(list, { keys: [String(id)], deps: [id] })[id],
      edit: (row) => list.setKey(String(row.id), row),
    };
  },

  'Nano Stores, an atom per row'(rows) {
    const atoms = rows.map((row) => atom(row));
    return { useRow: (id) => useNanoStore(atoms[id]), edit: (row) => atoms[row.id].set(row) };
  },
};
