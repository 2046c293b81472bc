const rowsOf = (size) => Array.from({ length: size }, (_, id) => ({ id, edits: 0 }));

/** `edit` adds one to what `count` reads, which shows that each step did its work. */
export const workloads = {
  'a flat object': {
    state: () => ({ title: '', isOpen: false, edits: 0 }),
    edit: (state) => void state.edits++,
    count: (state) => state.edits,
  },
  'four levels deep': {
    state: () => ({ user: { profile: { address: { city: '', edits: 0 } } }, tags: [] }),
    edit: (state) => void state.user.profile.address.edits++,
    count: (state) => state.user.profile.address.edits,
  },
  'one of 10,000 rows': {
    state: () => ({ rows: rowsOf(10_000) }),
    edit: (state) => void state.rows[5000].edits++,
    count: (state) => state.rows[5000].edits,
  },
  'each of 100 rows': {
    state: () => rowsOf(100),
    edit: (rows) => rows.forEach((row) => row.edits++),
    count: (rows) => rows[99].edits,
  },
  'one of 1,000 in a Map': {
    state: () => new Map(rowsOf(1000).map((row) => [row.id, row])),
    edit: (rows) => void rows.get(500).edits++,
    count: (rows) => rows.get(500).edits,
  },
};
