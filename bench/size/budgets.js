// What users import, and the gzipped bytes that it may take. Code that outgrows its limit is made
// smaller. A row that misses its target is held at its present size, with the target in a comment.
// That size is the larger of Node 20's and Node 24's, whose zlibs differ by some bytes.

const from = (entry, names) => `export { ${names} } from '@crosstore/${entry}';`;

export const base = from('core', 'createStore, computed, batch');
const persist = from('core/persist', 'persist');
const sync = from('core/sync', 'sync');
const persistWithSync = persist + sync + from('core/sync', 'broadcastTransport');

/** The bytes of `code`. With `isAdded`, what it adds to `to`, or else to `base`. */
export const budgets = [
  { name: '`createStore`, `computed`, `batch`', code: base, limit: 2800 },
  // The targets of these five are 4,000, 4,600, 4,200, 5,850 and 5,150.
  { name: "with React's `useStore`", code: base + from('react', 'useStore'), limit: 4170 },
  { name: "with Vue's `useStore`", code: base + from('vue', 'useStore'), limit: 4840 },
  { name: "with Solid's `useStore`", code: base + from('solid', 'useStore'), limit: 4350 },
  { name: "with Svelte's `useStore`", code: base + from('svelte', 'useStore'), limit: 6110 },
  {
    name: "`contract` and React's `useStore`",
    code: from('core', 'contract') + from('react', 'useStore'),
    limit: 5340,
  },
  {
    name: '`liveQuery` adds to `collection`',
    code: from('core', 'liveQuery'),
    isAdded: true,
    to: base + from('core', 'collection'),
    limit: 2000,
  },
  // The target is 1,600.
  { name: '`bindUrl` adds', code: from('core/url', 'bindUrl'), isAdded: true, limit: 1930 },
  {
    name: '`persistJson` adds',
    code: from('core/persist', 'persistJson'),
    isAdded: true,
    // The target is 2,000.
    limit: 2490,
  },
  {
    name: '`hydrateStores` adds',
    code: from('core/hydrate', 'hydrateStores'),
    isAdded: true,
    limit: 9500,
  },
  // The targets of these three are 16,500, 27,000 and 37,000.
  { name: '`sync` adds', code: sync, isAdded: true, limit: 23_460 },
  { name: '`persist` with `sync` adds', code: persistWithSync, isAdded: true, limit: 41_100 },
  {
    name: 'the large set',
    code: base + from('core', 'collection, combine, shared, undoable') + persistWithSync,
    limit: 50_750,
  },
];
