// Each holds `rows`, and subscribes `onChange` to the count of each status and to the rows of one
// status, most votes first. It returns `put(row)`, `show(status)`, and `read()` for checking.

export const STATUSES = ['new', 'open', 'started', 'done', 'closed'];

export const contenders = {
  async Crosstore(rows, onChange) {
    const { collection, createStore, liveQuery } = await import('@crosstore/core');
    const issues = collection(rows, { key: (row) => row.id });
    const filter = createStore(STATUSES[0]);
    const shown = liveQuery(issues, {
      where: (row) => row.status === filter.get(),
      compare: (a, b) => b.votes - a.votes,
    });
    const counts = STATUSES.map(
      (status) => liveQuery(issues, { where: (row) => row.status === status }).size,
    );
    for (const store of [shown.keys, ...counts]) store.subscribe(onChange);
    return {
      put: issues.put,
      show: filter.set,
      read: () => ({ rows: shown.get(), counts: counts.map((count) => count.get()) }),
    };
  },

  // At its quickest: `status` has an index, a write comes by `sync` and so makes no optimistic
  // transaction, and a subscriber takes the changes without reading the ordered list.
  async 'TanStack DB'(rows, onChange) {
    const { BasicIndex, count, createCollection, createLiveQueryCollection, eq } =
      await import('@tanstack/db');
    let write;
    const issues = createCollection({
      getKey: (row) => row.id,
      startSync: true,
      sync: {
        rowUpdateMode: 'full',
        sync(sync) {
          write = (type, values) => {
            sync.begin();
            for (const value of values) sync.write({ type, value });
            sync.commit();
          };
          write('insert', rows);
          sync.markReady();
        },
      },
    });
    issues.createIndex((row) => row.status, { indexType: BasicIndex });
    const subscribe = (build) => {
      const query = (q) => build(q.from({ issue: issues }));
      const live = createLiveQueryCollection({ query, startSync: true });
      return { live, subscription: live.subscribeChanges(onChange) };
    };
    const counts = subscribe((all) =>
      all
        .groupBy(({ issue }) => issue.status)
        .select(({ issue }) => ({ status: issue.status, total: count(issue.id) })),
    );
    let shown;
    // Its adapters too make a new query when a value that it uses changes.
    const show = (status) => {
      shown?.subscription.unsubscribe();
      shown?.live.cleanup();
      shown = subscribe((all) =>
        all
          .where(({ issue }) => eq(issue.status, status))
          .orderBy(({ issue }) => issue.votes, 'desc'),
      );
    };
    show(STATUSES[0]);
    return {
      put: (row) => write('update', [row]),
      show,
      read: () => ({
        rows: shown.live.toArray,
        counts: STATUSES.map(
          (status) => counts.live.toArray.find((group) => group.status === status).total,
        ),
      }),
    };
  },

  async TinyBase(rows, onChange) {
    const { createQueries, createStore } = await import('tinybase');
    const store = createStore().setTable('issues', { ...rows });
    const queries = createQueries(store);
    const byStatus = ({ selectAll, where, param }) => {
      selectAll();
      where('status', param('status'));
    };
    for (const status of STATUSES) {
      queries.setQueryDefinition(status, 'issues', ({ select, where }) => {
        select('id');
        where('status', status);
      });
      queries.addResultRowCountListener(status, onChange);
    }
    queries.setQueryDefinition('shown', 'issues', byStatus, { status: STATUSES[0] });
    queries.addResultSortedRowIdsListener('shown', 'votes', true, 0, undefined, onChange);
    return {
      put: (row) => store.setRow('issues', String(row.id), row),
      show: (status) => queries.setParamValue('shown', 'status', status),
      read: () => ({
        rows: queries
          .getResultSortedRowIds('shown', 'votes', true)
          .map((id) => queries.getResultRow('shown', id)),
        counts: STATUSES.map((status) => queries.getResultRowCount(status)),
      }),
    };
  },
};
