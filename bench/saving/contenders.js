// Runs in the browser.
import { collection, patch } from '@crosstore/core';
import { indexedDbStorage } from '@crosstore/core/indexeddb';
import { persist } from '@crosstore/core/persist';
import { broadcastTransport, sync } from '@crosstore/core/sync';
import { createCollection, createIndexedDB, indexedDBCollectionOptions } from '@tanstack/db';
import { createStore } from 'tinybase';
import { createIndexedDbPersister } from 'tinybase/persisters/persister-indexed-db';

async function crosstore(key, storage, isSynced) {
  const issues = collection([], { key: (issue) => issue.id });
  const { ready, flush } = persist(issues, { key, storage });
  if (isSynced) sync(issues, { name: key, transport: broadcastTransport() });
  await ready;
  return {
    sample: 1000,
    folds: true,
    fill: (rows) => (issues.set(rows), flush()),
    edit: (id, title) => (patch(issues.item(id), { title }), flush()),
    titleOf: (id) => issues.item(id).get()?.title,
    size: () => issues.size.get(),
  };
}

/**
 * Each loads the rows that are saved under a name. Its `fill` and `edit` resolve once they are saved.
 * `sample` is how many edits to make. One that `folds` saves edits alone for a while, and then the
 * whole value.
 */
export const contenders = {
  Crosstore: (name) => crosstore(name, indexedDbStorage()),
  'Crosstore with `sync`': (name) => crosstore(name, indexedDbStorage(), true),
  'Crosstore on `localStorage`': (name) => crosstore(name, localStorage),

  async 'TanStack DB'(name) {
    const db = await createIndexedDB({ name, version: 1, stores: ['issues'] });
    const issues = createCollection(
      indexedDBCollectionOptions({ db, name: 'issues', getKey: (issue) => issue.id }),
    );
    await issues.preload();
    return {
      sample: 1000,
      fill: (rows) => issues.utils.importData(rows),
      edit: (id, title) =>
        issues.update(id, (issue) => void (issue.title = title)).isPersisted.promise,
      titleOf: (id) => issues.get(id)?.title,
      size: () => issues.size,
    };
  },

  async TinyBase(name) {
    const store = createStore();
    const persister = createIndexedDbPersister(store, name);
    await persister.load();
    return {
      sample: 10,
      follow: () => persister.startAutoLoad(),
      fill(rows) {
        store.setTable('issues', Object.fromEntries(rows.map((row) => [row.id, row])));
        return persister.save();
      },
      edit: (id, title) => (store.setCell('issues', id, 'title', title), persister.save()),
      titleOf: (id) => store.getCell('issues', id, 'title'),
      size: () => store.getRowCount('issues'),
    };
  },
};
