// Each builds `rows`, calls `onChange` from one subscriber per row, and returns `edit(row)`, which
// replaces the row that has the same id. An id is also the row's index.

export const contenders = {
  async 'Crosstore, collection'(rows, onChange) {
    const { collection } = await import('@crosstore/core');
    return editingItems(collection(rows, { key: (row) => row.id }), rows, onChange);
  },

  async 'Crosstore, sorted collection'(rows, onChange) {
    const { collection } = await import('@crosstore/core');
    const sorted = collection(rows, { key: (row) => row.id, compare: (a, b) => a.id - b.id });
    return editingItems(sorted, rows, onChange);
  },

  async 'Crosstore, field over an array'(rows, onChange) {
    const { createStore, field } = await import('@crosstore/core');
    const store = createStore(rows);
    for (const { id } of rows) field(store, id).subscribe(onChange);
    return (row) => field(store, row.id).set(row);
  },

  async 'Zustand, selectors'(rows, onChange) {
    const { select, store } = await import('../libraries/zustand.js');
    const list = store({ rows });
    for (const { id } of rows) select(list, (state) => state.rows[id], onChange);
    return (row) => list.setState((state) => ({ rows: state.rows.with(row.id, row) }));
  },

  async 'Nano Stores, listenKeys'(rows, onChange) {
    const { listenKeys, map } = await import('nanostores');
    const list = map({ ...rows });
    for (const { id } of rows) listenKeys(list, [String(id)], (value) => onChange(value[id]));
    return (row) => list.setKey(String(row.id), row);
  },

  // No store holds the list here, so nothing can read, save or undo it as one value.
  async 'Nano Stores, an atom per row'(rows, onChange) {
    const { atom } = await import('nanostores');
    const atoms = rows.map((row) => atom(row));
    for (const each of atoms) each.listen(onChange);
    return (row) => atoms[row.id].set(row);
  },
};

function editingItems(list, rows, onChange) {
  for (const { id } of rows) list.item(id).subscribe(onChange);
  return (row) => list.item(row.id).set(row);
}
