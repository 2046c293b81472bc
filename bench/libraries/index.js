// Each file maps the benchmark's verbs to one library's usual API. A process loads only one, so the
// engine inlines the mapping. A verb that a library lacks is left out, with its workloads.
//
//   store(value)  read(store)  write(store, value)  subscribe(store, run)  unsubscribe(handle)
//   derive(sources, fn)   a computed store over one source or an array of them
//   track(fn)             a computed store that finds its sources as it runs
//   select(store, selector, run)   calls `run` when the selector's result changes
//   autorun(fn)           runs `fn` again when a store that it read changes
//   batch(fn)

export const libraries = {
  crosstore: 'Crosstore',
  alien: 'alien-signals',
  preact: 'Preact Signals',
  tanstack: 'TanStack Store',
  nanostores: 'Nano Stores',
  zustand: 'Zustand',
};

export const loadLibrary = (id) => import(`./${id}.js`);
